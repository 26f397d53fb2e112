import type { Provenance } from "../share/tables.ts";
import { SWATCH, swatchOf } from "./marks.ts";
import { type Content, type Markup, tag } from "./markup.ts";
import { notesOf, plot, type Size } from "./plot.ts";
import { type ChartSpec, legendOf } from "./series.ts";

/** The size of the plot, for a column of text and for the back of a room. */
export const SHAPES = {
  page: { width: 640, height: 290, fontSize: 14 },
  slide: { width: 1100, height: 270, fontSize: 20 },
} satisfies Record<string, Size>;

/** A chart with the sentences above it. Without series it is only those. */
export interface Figure {
  spec: ChartSpec;
  captions?: string[];
  provenance: Provenance;
}

const MARGIN = 8;
// In font sizes: a line, and the mean letter of the widest common sans-serif face.
const LINE = 1.4;
const LETTER = { plain: 0.55, bold: 0.62 };

/** The figure's parts, one under another. */
function laidOut({ spec, captions = [], provenance }: Figure, size: Size): { content: Content; height: number } {
  const { width, fontSize } = size;
  const lineHeight = Math.round(LINE * fontSize);
  let y = 0;
  const lines = (text: string, weight: keyof typeof LETTER = "plain"): Markup[] => {
    const letters = Math.floor((width - 2 * MARGIN) / (LETTER[weight] * fontSize));
    return (text.match(new RegExp(`[^ ].{0,${letters - 1}}(?= |$)|[^ ]+`, "g")) ?? []).map((line) => {
      y += lineHeight;
      return tag("text", { x: MARGIN, y, "font-weight": weight === "bold" ? weight : undefined }, line);
    });
  };
  const content: Content[] = [lines(spec.title, "bold"), captions.map((text) => lines(text))];
  if (spec.series.length > 0) {
    content.push(plot(spec, size, { y: y + lineHeight / 2, role: undefined, "aria-label": undefined }).svg);
    y += size.height + lineHeight / 2;
  }
  let x = width;
  for (const series of legendOf(spec)) {
    const length = Math.round(SWATCH.width + (LETTER.plain * series.name.length + 1.5) * fontSize);
    if (x + length > width) {
      x = MARGIN;
      y += lineHeight;
    }
    const place = `translate(${x} ${Math.round(y - fontSize / 3 - SWATCH.height / 2)})`;
    content.push(tag("text", { x: x + SWATCH.width + MARGIN, y }, series.name));
    content.push(tag("g", { class: "swatch", transform: place }, swatchOf(series)));
    x += length;
  }
  content.push(notesOf(spec).map((text) => lines(text)));
  y += fontSize;
  const credit = `Ruin ${provenance.release}, seed ${provenance.seed}`;
  content.push(tag("text", { x: MARGIN, y, "font-size": 10, "fill-opacity": 0.7 }, credit));
  return { content, height: y + MARGIN };
}

const inWords = ({ spec, captions = [] }: Figure): string => [spec.title, ...captions].join(" ");

const frameOf = ({ width, fontSize }: Size, height: number) => ({
  width,
  height,
  viewBox: `0 0 ${width} ${height}`,
  role: "img",
  fill: "currentColor",
  "font-family": "sans-serif",
  "font-size": fontSize,
});

/** A picture that stands alone: on white, with its provenance. */
export function figureOf(figure: Figure, size: Size = SHAPES.page): Markup {
  const { content, height } = laidOut(figure, size);
  return tag(
    "svg",
    { xmlns: "http://www.w3.org/2000/svg", ...frameOf(size, height), color: "#1b2330" },
    tag("title", {}, inWords(figure)),
    tag("metadata", {}, JSON.stringify(figure.provenance)),
    tag("rect", { width: size.width, height, fill: "white" }),
    content,
  );
}

/** A picture inside a page, in that page's colour. It has no title element, at which Markdown would end a paragraph. */
export function inlineFigureOf(figure: Figure, size: Size): Markup {
  const { content, height } = laidOut(figure, size);
  return tag("svg", { ...frameOf(size, height), width: "100%", "aria-label": inWords(figure) }, content);
}
