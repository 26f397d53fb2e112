// What stays in sight while the inputs change: the probability, and what the calculator is doing.
import { html, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { ChartSpec } from "../drawing/series.ts";
import { sketchOf } from "../drawing/sketch.ts";
import { inWords } from "../model/messages.ts";
import { type Rendered, when } from "../ui/part.ts";
import type { Answering } from "./answering.ts";
import { headline, spoken } from "./headline.ts";
import type { Pinning } from "./pinning.ts";

/** Only a narrow screen shows the sketch, and drawing it would slow a drag. */
const NARROW = "(max-width: 800px)";

function status({ checking, running, theory, sliding, sliderStop, isUnreadable }: Answering): Rendered | undefined {
  if (isUnreadable) return html`<p class="problem">An input cannot be read.</p>`;
  const job = [checking, running, theory].find(({ error, stopped, busy }) => error || stopped || (busy && !sliding));
  return html`${when(sliderStop, () => html`<p class="reading">The slider goes no further. ${inWords(sliderStop as Error)}</p>`)}
    ${job?.status(running.current?.result?.progress)}`;
}

interface Parts {
  showsAnswer: boolean;
  pinning?: Pinning;
  /** The chart against capital. */
  sketch?: ChartSpec | null;
}

export function bar(answering: Answering, { showsAnswer, pinning, sketch }: Parts): TemplateResult {
  const { running, isBehind, isStale, isUnreadable, error, busy, withResult: shown } = answering;
  const small = (): unknown =>
    sketch && matchMedia(NARROW).matches ? unsafeHTML(sketchOf(sketch, 150, 80).text) : undefined;
  return html`<div class="card bar">
    ${when(!shown && busy && !error, () => html`<p class="headline">Calculating…</p>`)}
    ${shown && showsAnswer ? html`<div class="result answer ${isStale ? "stale" : ""}">${headline(shown, running.stopped)}</div>` : undefined}
    ${guard([sketch], small)}
    <div class="state">${status(answering)}
      ${when(shown && isBehind && (error || isUnreadable), () => html`<p class="warning"><b>Stale:</b> the result shown is for the last valid inputs.</p>`)}</div>
    ${shown && pinning?.button()}
    <p class="unseen" role="status">${shown?.finished && !isStale && !busy ? spoken(shown) : ""}</p></div>`;
}
