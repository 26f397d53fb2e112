// Where a calculator can go, with what to paste there and the file that it needs. docs/embedding.md has each recipe.

import { toFragment } from "../document/link.ts";
import type { Stored } from "../document/stored.ts";
import { type Figure, SHAPES } from "../drawing/figure.ts";
import { NOTES_ZIP } from "./kit.ts";
import { elementSnippet, fencedSnippet, frameSnippet, settingsOf } from "./snippets.ts";

export interface Host {
  title: string;
  file: string;
  steps: string;
  /** Returns nothing while it lacks the picture. */
  snippet(stored: Stored, still?: Figure): string | undefined;
}

const asElement = (title: string, shape: keyof typeof SHAPES, place: string): Host => ({
  title,
  file: "ruin.js",
  steps: `Put ruin.js beside your page, and paste this ${place}.`,
  snippet: (stored, still) => still && elementSnippet(stored, still, SHAPES[shape], "ruin.js"),
});

const asBlock = (title: string, setUp: string): Host => ({
  title,
  file: NOTES_ZIP,
  steps: `Unzip the download in your project's folder. ${setUp} Then paste this block. Building needs Node.js.`,
  snippet: fencedSnippet,
});

const stateOf = (stored: Stored): string => JSON.stringify({ scenario: stored.scenario, ...settingsOf(stored) });

const inPython = (stored: Stored): string => `import json, pathlib, anywidget, traitlets

class Ruin(anywidget.AnyWidget):
    _esm = pathlib.Path("ruin-widget.mjs").read_text()
    scenario, options, editable, views, reveal, theme, target, view, settings, pinned = (
        traitlets.Any().tag(sync=True) for _ in range(10))

Ruin(**json.loads(r"""${stateOf(stored)}"""))`;

export const HOSTS: Record<string, Host> = {
  page: asElement("A web page, or any Markdown", "page", "where the calculator should be"),
  frame: {
    title: "An iframe, as in Moodle",
    file: "ruin.html",
    steps: "Put ruin.html beside your page, or change the address to where it is.",
    snippet(stored) {
      const fragment = toFragment(stored);
      return fragment
        ? frameSnippet(`ruin.html${fragment}`)
        : "This scenario is too large for a link. Use another host.";
    },
  },
  quarto: asBlock("Quarto", "Put “filters: [ruin]” in the front matter."),
  pandoc: asBlock("pandoc", "Run pandoc with “--lua-filter _extensions/ruin/ruin.lua”."),
  rmarkdown: asBlock("R Markdown", "Give the output format “pandoc_args: [--lua-filter, _extensions/ruin/ruin.lua]”."),
  sphinx: asBlock("Sphinx", "In conf.py, put _extensions/ruin on sys.path, and add “ruin_sphinx” to the extensions."),
  mkdocs: asBlock("MkDocs", "Put “hooks: [_extensions/ruin/ruin_mkdocs.py]” in mkdocs.yml."),
  marp: asBlock("Marp", "Run marp with “--engine ./_extensions/ruin/ruin-marp.mjs”."),
  reveal: asElement("reveal.js", "slide", "into a section"),
  notebook: {
    title: "Jupyter or marimo",
    file: "ruin-widget.mjs",
    steps: "Install anywidget, put ruin-widget.mjs beside the notebook, and run this cell.",
    snippet: inPython,
  },
  book: {
    title: "Jupyter Book 2",
    file: "ruin-widget.mjs",
    steps: "Put ruin-widget.mjs beside the page, and paste this directive.",
    snippet: (stored) => ["```{anywidget} ./ruin-widget.mjs", stateOf(stored), "```"].join("\n"),
  },
};
