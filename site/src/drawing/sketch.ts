import { marksOf } from "./marks.ts";
import { type Markup, tag } from "./markup.ts";
import { placingOf, scalesOf } from "./plot.ts";
import type { ChartSpec } from "./series.ts";

/** Room for a dot at the edge. */
const INSET = 6;

/** A chart's marks alone, as a small picture. */
export function sketchOf(spec: ChartSpec, width: number, height: number): Markup {
  const edges = { left: INSET, right: width - INSET, top: INSET, bottom: height - INSET };
  const at = placingOf(spec, scalesOf(spec, { x: 5, y: 5 }), edges);
  return tag(
    "svg",
    { class: "sketch", viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" },
    tag("path", { d: `M1 0V${height - 1}H${width}`, fill: "none", stroke: "currentColor", "stroke-opacity": 0.3 }),
    spec.series.map((series) => marksOf(series, at)),
  );
}
