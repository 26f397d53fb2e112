// Shows the widgets of a built page through MyST's own renderer, as Jupyter Book 2's themes do.
import { ANY_RENDERERS } from "@myst-theme/anywidget";
import { createElement } from "react";
import { createRoot } from "react-dom/client";

const { mdast } = await (await fetch("/content/index.json")).json();
const node = mdast.children.flatMap((block) => block.children).find(({ type }) => type === "anywidget");
const root = createRoot(document.querySelector("main"));
root.render(createElement(ANY_RENDERERS.anywidget, { node }));
globalThis.leave = () => root.unmount();
