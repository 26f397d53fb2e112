// The model in words, with the few figures that stand beside the probability.
import { html, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { isUnreadable, OUTSIDE_FORM } from "../document/edits.ts";
import type { Stored } from "../document/stored.ts";
import { inWords } from "../model/messages.ts";
import { eventName } from "../model/sentences.ts";
import { type KeyFigure, keyFigures } from "../results/figures.ts";
import type { Solution } from "../ruin.ts";
import { pool } from "../runtime.ts";
import { Follower } from "../ui/follower.ts";
import { Job } from "../ui/job.ts";
import { inputs, type Rendered, warnings, when } from "../ui/part.ts";
import { explained } from "../ui/term.ts";
import { solutionQuestion, solvedAmount, targetControl } from "../views/target.ts";
import type { Context } from "../views/view.ts";
import type { Answering } from "./answering.ts";
import { actingOn, controlOf } from "./blocks.ts";
import { statement } from "./headline.ts";

/** A figure of earlier inputs gives way to a word on what is happening. */
type Standing = "current" | "outdated" | "stopped";

const figure = (value: string, remark: string, standing: Standing): TemplateResult =>
  html`<div class="figure ${standing}"><b>${value}</b><div class="help">${remark}</div></div>`;

const figureTile = ({ label, value, remark }: KeyFigure, standing: Standing): TemplateResult =>
  html`<div class="tile"><div class="label">${explained(label)}</div>${figure(value, remark, standing)}</div>`;

/** The capital that meets the target. */
class CapitalTile extends Follower {
  static override properties = inputs("context", "sliding");
  declare context: Context;
  declare sliding: boolean;
  #job = new Job<Solution>(this);

  protected followed({ unreadable }: Stored): unknown[] {
    return [unreadable];
  }

  protected override willUpdate(): void {
    const question = solutionQuestion(this.context, "capital");
    if (this.sliding) this.#job.keepOnlyFor(question);
    else this.#job.ask(question);
  }

  override render(): TemplateResult {
    const [{ value, stale, error, busy, stopped }, { context }] = [this.#job, this];
    const control = controlOf(targetControl("Capital for a probability of", context), actingOn(this), error);
    const unreadable = isUnreadable(this.stored, (name) => name === `${OUTSIDE_FORM.view}target`);
    const remark = `${eventName(context.answer.scenario)}. ${value?.warnings.join(" ") ?? ""}`;
    const content =
      error || unreadable
        ? figure("none", error && error.field !== "target" ? inWords(error) : "", "current")
        : figure(
            value ? solvedAmount(value, context.source) : "…",
            remark,
            stopped ? "stopped" : stale ? "outdated" : "current",
          );
    return html`<div class="label">${control}</div><div aria-busy=${busy}>${content}${when(stopped, () => html`${this.#job.status()}`)}</div>`;
  }
}

customElements.define("ruin-capital-tile", CapitalTile);

function tiles(
  context: Context,
  { withTheory, answer, sliding, theory, running }: Answering,
  ids: string[],
): TemplateResult {
  const standing =
    sliding || withTheory === answer ? "current" : theory.stopped || running.stopped ? "stopped" : "outdated";
  const figures = (withTheory ? keyFigures(withTheory) : []).filter(({ id }) => ids.includes(id));
  return html`<div class="tiles">${figures.map((each) => figureTile(each, standing))}
    ${when(ids.includes("capital"), () => html`<ruin-capital-tile class="tile" .context=${context} .sliding=${sliding}></ruin-capital-tile>`)}</div>`;
}

const WITHOUT_WORKERS = {
  forbidden: "This page does not allow Web Workers",
  failing: "Ruin's Web Workers failed to start",
};

export function overview(context: Context, answering: Answering, pins: Rendered, figures: string[]): TemplateResult {
  const { answer, mayEdit } = context;
  const noWorkers = pool.withoutWorkers && WITHOUT_WORKERS[pool.withoutWorkers];
  return html`<div class="card overview ${answering.isBehind ? "stale" : ""}">
    ${guard([answer.description], () => statement(answer, mayEdit, (edit) => answering.edit(edit)))}
    ${pins}${warnings([...(answer.result?.warnings ?? []), ...(answer.theory?.warnings ?? [])])}
    ${when(noWorkers, () => html`<p class="warning">${noWorkers}, so Ruin computes in short slices on the page's own thread, which is slower.</p>`)}
    ${when(figures.length, () => tiles(context, answering, figures))}</div>`;
}
