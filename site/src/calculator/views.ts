import { html, type TemplateResult } from "lit";
import type { Source } from "../claims/source.ts";
import { suits } from "../embed/settings.ts";
import type { JsonObject } from "../model/json.ts";
import type { Answer } from "../views/answer.ts";
import "../views/causes.ts";
import "../views/checks.ts";
import "../views/coefficient.ts";
import "../views/horizon.ts";
import "../views/paths.ts";
import "../views/ratio.ts";
import "../views/retention.ts";
import "../views/sweep.ts";
import "../views/target.ts";
import "../views/totals.ts";
import "../views/uncertainty.ts";

const OFFERED = [
  "ratio",
  "horizon",
  "paths",
  "sweep",
  "target",
  "reinsurance",
  "coefficient",
  "totals",
  "checks",
  "causes",
] as const;
type Offered = (typeof OFFERED)[number];
export type Exploration = Offered | "uncertainty";

export const explorationsFor = (scenario: JsonObject): Offered[] => OFFERED.filter((name) => suits(name, scenario));

export interface Context {
  answer: Answer;
  current: boolean;
  drawn: string[];
  typical: number;
  heavy: boolean;
  locked: boolean;
  target: number;
  settings: JsonObject;
  source?: Source;
}

export function exploration(
  name: Exploration,
  { answer, current, drawn, typical, heavy, locked, source, target, settings }: Context,
): TemplateResult {
  switch (name) {
    case "ratio":
      return html`<ruin-ratio-view .answer=${answer} .current=${current} .drawn=${drawn} .typical=${typical} .heavy=${heavy}></ruin-ratio-view>`;
    case "horizon":
      return html`<ruin-horizon-view .answer=${answer} .current=${current} .drawn=${drawn}></ruin-horizon-view>`;
    case "paths":
      return html`<ruin-paths-view .answer=${answer} .current=${current}></ruin-paths-view>`;
    case "sweep":
      return html`<ruin-sweep-view .settings=${settings} .answer=${answer} .current=${current} .drawn=${drawn}></ruin-sweep-view>`;
    case "target":
      return html`<ruin-target-view .settings=${settings} .answer=${answer} .current=${current} .source=${source} .target=${target}></ruin-target-view>`;
    case "reinsurance":
      return html`<ruin-retention-view .answer=${answer} .current=${current} .locked=${locked} .settings=${settings}></ruin-retention-view>`;
    case "coefficient":
      return html`<ruin-coefficient-view .answer=${answer} .current=${current}></ruin-coefficient-view>`;
    case "totals":
      return html`<ruin-totals-view .answer=${answer} .current=${current}></ruin-totals-view>`;
    case "checks":
      return html`<ruin-checks-view .answer=${answer} .current=${current} .typical=${typical}></ruin-checks-view>`;
    case "causes":
      return html`<ruin-causes-view .answer=${answer} .current=${current}></ruin-causes-view>`;
    case "uncertainty":
      return html`<ruin-uncertainty-view .answer=${answer} .current=${current} .source=${source}></ruin-uncertainty-view>`;
  }
}
