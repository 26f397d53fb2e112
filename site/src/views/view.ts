// A view is a record of pure functions, which the page, the embeds and the command's pictures all draw from.
import type { Edit } from "../document/edits.ts";
import type { ChartSpec } from "../drawing/series.ts";
import type { Source } from "../fitting/source.ts";
import type { JsonObject } from "../model/json.ts";
import type { Answer } from "../results/answer.ts";
import type { Question } from "../results/work.ts";
import type { TableData } from "../share/tables.ts";

export interface Context {
  answer: Answer;
  settings: JsonObject;
  target: number;
  /** The capitals that a chart against capital covers. They are the answer's, except for a pin or during a drag. */
  framed: number[];
  /** The file of claims that the scenario's claims were fitted to. */
  source?: Source;
  mayEdit(path: string): boolean;
}

/** Words, of which some may stand out. */
export type Sentence = string | (string | { strong: string })[];

export const plainText = (sentence: Sentence): string =>
  [sentence]
    .flat()
    .map((piece) => (typeof piece === "string" ? piece : piece.strong))
    .join("");

/** What pressing a button, or changing a control, does. */
export interface Action {
  settings?: JsonObject;
  target?: number;
  edit?: Edit;
  download?: { name: string; type: string; content(): string };
}

/** A finding is what the view has to say. It is also a caption of the view's picture. */
export type Block =
  | { finding: Sentence }
  | { text: Sentence }
  | { help: string }
  | { warning: string }
  | { equation: string }
  | { chart: ChartSpec }
  | { table: TableData }
  | { button: string; action: Action };

export type Control =
  | { label: string; name: string; value?: number; optional?: boolean; set(value?: number): Action }
  | { label: string; choices: [value: string, label: string][]; value: string; set(value: string): Action }
  | { button: string; action: Action };

export interface View<T = unknown> {
  title: string;
  /** Without it, the view is offered for every scenario. */
  suits?(scenario: JsonObject, source?: Source): boolean;
  /** The ids of the first screen's figures that it shows itself. */
  figures?(settings: JsonObject): string[];
  /** It is quick enough to follow a moving slider. */
  follows?: boolean;
  controls?(context: Context): Control[];
  /** Or the blocks that say why there is nothing to compute. For a pin, it also gets the value that this is to lie beside. */
  ask(context: Context, beside?: T): Question<T> | Block[];
  show(value: T, context: Context): Block[];
}

export const warningsOf = (texts: string[]): Block[] => texts.map((warning) => ({ warning }));

export const chartsIn = (blocks: Block[]): ChartSpec[] =>
  blocks.flatMap((block) => ("chart" in block ? block.chart : []));
