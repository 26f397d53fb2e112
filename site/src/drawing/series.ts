export interface Datum {
  x: number;
  y?: number | null;
  low?: number | null;
  high?: number | null;
}

export interface Series {
  name: string;
  /** A line is drawn with the band that its data have, and a path is never dashed. A rule is horizontal, unless upright. */
  kind: "line" | "path" | "dots" | "band" | "cross" | "rule" | "upright" | "mark";
  style: number;
  data: Datum[];
  faint?: boolean;
  /** It is only for comparison, so it stretches a logarithmic vertical axis only so far. */
  aside?: boolean;
}

export interface Axis {
  label: string;
  log?: boolean;
  /** Values that the axis reaches, whatever the data. */
  covers?: number[];
  /** Its ticks are whole numbers. */
  whole?: boolean;
}

export interface ChartSpec {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** Said under the chart, such as why a curve stops early. */
  notes?: string[];
}

/** The first series of each name. */
export const legendOf = ({ series }: ChartSpec): Series[] =>
  series.filter((each, i) => series.findIndex(({ name }) => name === each.name) === i);

// Okabe and Ito's hues, shifted to stand out on both backgrounds. A dash pattern tells them apart without colour.
const COLOURS = ["#1f83c6", "#d55e00", "#009e73", "#c4679f", "#b08400", "#7d8794"];
const DASHES = ["none", "7 4", "2 3", "10 3 2 3", "4 4", "12 4"];

export const strokeOf = (series: Series): { colour: string; dash: string } => ({
  colour: COLOURS[series.style % COLOURS.length] as string,
  dash: ["line", "rule", "upright"].includes(series.kind) ? (DASHES[series.style % DASHES.length] as string) : "none",
});
