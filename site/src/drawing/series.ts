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
  /** A pinned scenario's is drawn beside it. */
  compared?: boolean;
  /** It belongs to the pin with this place, and has that one's colour. */
  pin?: number;
  /** Its points are the values of this field, which the reader may drag sideways. */
  drags?: string;
}

export interface Axis {
  label: string;
  log?: boolean;
  /** Values that the axis reaches, whatever the data. */
  covers?: number[];
  /** Its ticks are whole numbers. */
  whole?: boolean;
  /** Ends that the reader has set. */
  min?: number;
  max?: number;
}

export interface ChartSpec {
  /** The reader's choices for its axes are kept under this name. */
  id: string;
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** Said under the chart, such as why a curve stops early. */
  notes?: string[];
  /** Its horizontal axis is time, along which it can be played. */
  plays?: boolean;
  /** That of its random paths, which may differ from the answer's. */
  seed?: number;
}

/** The first series of each name. */
export const legendOf = ({ series }: ChartSpec): Series[] =>
  series.filter((each, i) => each.name && series.findIndex(({ name }) => name === each.name) === i);

// Okabe and Ito's hues, shifted to stand out on both backgrounds. A dash pattern tells them apart without colour.
const COLOURS = ["#1f83c6", "#d55e00", "#009e73", "#c4679f", "#b08400", "#7d8794"];
const DASHES = ["none", "7 4", "2 3", "10 3 2 3", "4 4", "12 4"];

const PIN_COLOURS = ["#8a5cd6", "#a9743c", "#12a4b8", "#d6457c"];

export const pinColour = (place: number): string => PIN_COLOURS[place % PIN_COLOURS.length] as string;

export const strokeOf = ({ style, kind, pin }: Series): { colour: string; dash: string } => ({
  colour: pin === undefined ? (COLOURS[style % COLOURS.length] as string) : pinColour(pin),
  dash: ["line", "rule", "upright"].includes(kind) ? (DASHES[style % DASHES.length] as string) : "none",
});
