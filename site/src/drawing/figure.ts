import type { Provenance } from "../share/tables.ts";
import { SWATCH, swatchOf } from "./marks.ts";
import { type Markup, tag } from "./markup.ts";
import { notesOf, plot } from "./plot.ts";
import { type ChartSpec, legendOf } from "./series.ts";

const SIZE = { width: 720, height: 340, fontSize: 13 };
const LINE = 19;
/** The letters of a sans-serif face that fit the width. */
const LINE_LETTERS = 96;

const wrapped = (text: string): string[] => text.match(new RegExp(`\\S.{0,${LINE_LETTERS}}(?= |$)|\\S+`, "g")) ?? [];

/** The chart on white, with its title, legend and provenance, as a picture that stands alone. */
export function figureOf(spec: ChartSpec, provenance: Provenance, captions: string[] = []): Markup {
  const { width, fontSize } = SIZE;
  let y = 0;
  const line = (text: string, more = {}): Markup => {
    y += LINE;
    return tag("text", { x: 8, y, ...more }, text);
  };
  const heading = [
    wrapped(spec.title).map((text) => line(text, { "font-weight": "bold" })),
    captions.flatMap(wrapped).map((text) => line(text)),
  ];
  const { svg } = plot(spec, SIZE, { y: y + LINE / 2, role: undefined, "aria-label": undefined });
  y += SIZE.height + LINE / 2;
  const legend = legendOf(spec).map((series) => [
    line(series.name, { x: SWATCH.width + 16 }),
    tag("g", { class: "swatch", transform: `translate(8 ${y - SWATCH.height + 4})` }, swatchOf(series)),
  ]);
  const notes = notesOf(spec)
    .flatMap(wrapped)
    .map((text) => line(text));
  const credit = line(`Ruin ${provenance.release}, seed ${provenance.seed}`, { "font-size": 10, fill: "#555" });
  const height = y + LINE / 2;
  return tag(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      color: "#1b2330",
      fill: "currentColor",
      "font-family": "sans-serif",
      "font-size": fontSize,
    },
    tag("title", {}, [spec.title, ...captions].join(" ")),
    tag("metadata", {}, JSON.stringify(provenance)),
    tag("rect", { width, height, fill: "white" }),
    [heading, svg, legend, notes, credit],
  );
}
