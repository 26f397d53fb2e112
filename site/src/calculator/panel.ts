import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { isUnreadable, OUTSIDE_FORM } from "../document/edits.ts";
import type { Stored } from "../document/stored.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { provenanceOf } from "../results/answer.ts";
import { Follower } from "../ui/follower.ts";
import { Job } from "../ui/job.ts";
import { inputs, when } from "../ui/part.ts";
import { type Pin, type PinnedCharts, pinsQuestion, withPins } from "../views/pins.ts";
import { type Block, type Context, chartsIn, type View } from "../views/view.ts";
import { actingOn, blockOf, controlOf } from "./blocks.ts";

/** What the calculator is doing, as far as its views care. */
export interface Motion {
  sliding: boolean;
  /** A finger or the mouse holds a slider or a point. */
  held: boolean;
  /** The form holds other inputs than the context. */
  behind: boolean;
  /** The probability is about to come. */
  awaiting: boolean;
}

/** Shows any view. It sends "drawn" with its first chart, if it has one, each time that it has something new. */
class Panel extends Follower {
  static override properties = inputs("view", "context", "pins", "sliding", "held", "behind", "awaiting", "menu");
  declare view: View;
  declare context: Context;
  declare pins: Pin[];
  declare sliding: Motion["sliding"];
  declare held: Motion["held"];
  declare behind: Motion["behind"];
  declare awaiting: Motion["awaiting"];
  /** The choice of the view, where there is one. */
  declare menu: unknown;
  #job = new Job<unknown, { context: Context }>(this);
  #pinned = new Job<PinnedCharts[]>(this);
  /** The blocks, with the context that they were made in. Exports name that one's inputs. */
  #shown?: { blocks: Block[]; context: Context; madeFrom: unknown[] };
  #isNew = false;
  #act = actingOn(this);

  protected followed({ unreadable }: Stored): unknown[] {
    return [unreadable];
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { view, context, sliding } = this;
    if (changed.has("view")) {
      for (const job of [this.#job, this.#pinned]) job.suspend();
      [this.#shown, this.#job.result, this.#pinned.result] = [undefined, undefined, undefined];
    }
    const question = view.ask(context);
    if (Array.isArray(question)) {
      for (const job of [this.#job, this.#pinned]) job.suspend();
      this.#job.result = undefined;
      this.#show(context, [context], () => question);
      return;
    }
    if (!sliding || view.follows) this.#job.ask({ ...question, context, isFrame: sliding });
    else this.#job.keepOnlyFor(question);
    this.#askPins();
    const { result, stale, error } = this.#job;
    if (error) this.#show(context, [error], () => []);
    else if (result && (!stale || (sliding && view.follows))) {
      // A value that is still good waits for the new probability, so that its mark does not blink.
      if (this.awaiting && result === this.#shown?.madeFrom[0]) return;
      const [made, pinned] = [
        stale ? result.asked.context : context,
        this.pins.length > 0 ? (sliding ? this.#pinned.value : this.#pinned.current) : undefined,
      ];
      this.#show(made, [result, made, pinned], () => withPins(view.show(result.value, made), pinned ?? []));
    }
  }

  #askPins(): void {
    const { current, busy } = this.#job;
    const hasChart = chartsIn(this.#shown?.blocks ?? []).length > 0;
    if (this.pins.length === 0) this.#pinned.suspend();
    else if (
      current !== undefined &&
      !busy &&
      !this.sliding &&
      (hasChart || chartsIn(this.view.show(current, this.context)).length > 0)
    )
      this.#pinned.ask(pinsQuestion(this.view, this.context, current, this.pins));
  }

  #show(context: Context, madeFrom: unknown[], blocks: () => Block[]): void {
    if (madeFrom.every((each, i) => each === this.#shown?.madeFrom[i])) return;
    [this.#shown, this.#isNew] = [{ blocks: blocks(), context, madeFrom }, true];
  }

  protected override updated(): void {
    if (this.#isNew) this.emit<ChartSpec | undefined>("drawn", chartsIn(this.#shown?.blocks ?? [])[0]);
    this.#isNew = false;
  }

  override render(): TemplateResult {
    const [job, { view, held, sliding }, act] = [this.#job, this, this.#act];
    const controls = view.controls?.(this.context) ?? [];
    const names = controls.flatMap((control) => ("name" in control ? control.name : []));
    const unreadable = isUnreadable(this.stored, (name) => names.some((own) => name === OUTSIDE_FORM.view + own));
    const keepsUp = sliding && view.follows;
    const stale = this.behind || unreadable || (job.stale && !keepsUp && !job.error);
    const { blocks = [], context = this.context } = this.#shown ?? {};
    const surroundings = {
      provenance: provenanceOf(context.answer),
      act,
      stale,
      held,
      stopped: job.stopped && !job.stale,
    };
    const content = (some: Block[]): TemplateResult =>
      html`<div class="blocks ${stale && some.length > 0 ? "stale" : ""}">${some.map((block) => blockOf(block, surroundings))}</div>`;
    // What follows the first chart, or begins with the first table, gets the whole width.
    const [firstChart, firstTable] = ["chart", "table"].map((kind) => blocks.findIndex((block) => kind in block)) as [
      number,
      number,
    ];
    const isLarge = (block: Block): boolean => "chart" in block || "table" in block;
    const cut = firstChart < 0 ? firstTable : blocks.slice(firstChart + 1).some(isLarge) ? firstChart + 1 : -1;
    const atControl = names.includes(job.error?.field ?? "");
    return html`<div class="card" role="group" aria-label=${view.title} aria-busy=${job.busy || this.#pinned.busy}>
        ${when(this.menu || controls.length > 0, () => html`<div class="controls">${this.menu}${controls.map((control) => controlOf(control, act, job.error))}</div>`)}
        ${keepsUp || atControl ? nothing : job.status()}${job.busy || job.stopped ? nothing : this.#pinned.status()}
        ${content(cut < 0 ? blocks : blocks.slice(0, cut))}</div>
      ${when(cut >= 0, () => html`<div class="card more">${content(blocks.slice(cut))}</div>`)}`;
  }
}

customElements.define("ruin-panel", Panel);

export function panel(
  name: string,
  view: View,
  context: Context,
  pins: Pin[],
  motion: Motion,
  menu?: unknown,
): TemplateResult {
  return html`<ruin-panel class="result ${name}" .view=${view} .context=${context} .pins=${pins} .menu=${menu}
    .sliding=${motion.sliding} .held=${motion.held} .behind=${motion.behind} .awaiting=${motion.awaiting}></ruin-panel>`;
}
