import { html, type TemplateResult } from "lit";
import { capitalTable, type Doubt, doubtInWords, doubtWork, premiumInWords } from "../claims/doubt.ts";
import { reportOf } from "../claims/report.ts";
import { cautionsOf, type Source } from "../claims/source.ts";
import type { Solution } from "../ruin.ts";
import { download } from "../share/files.ts";
import { Job } from "../ui/job.ts";
import { inputs, warnings, when } from "../ui/part.ts";
import { table } from "../ui/table.ts";
import { View } from "./view.ts";

/** The real doubt about a capital that rests on a file of claims. */
class DoubtView extends View {
  static override properties = inputs("source", "solution");
  declare source: Source;
  declare solution: Solution;
  protected job = new Job<Doubt>(this);

  protected compute(): void {
    const { scenario, options } = this.answer;
    void this.job.start([scenario, options.seed, this.solution], doubtWork(this.answer, this.source, this.solution));
  }

  #doubt(doubt: Doubt): TemplateResult {
    const save = (): void =>
      download("ruin-report.html", reportOf(this.source, this.answer, this.solution, doubt), "text/html");
    return html`${doubtInWords(doubt, this.source, this.answer.scenario).map((text) => html`<p><b>${text}</b></p>`)}
      ${table(capitalTable(doubt, this.source), this.provenance)}<p class="help">${premiumInWords(doubt)}</p>
      <button ?disabled=${this.job.busy || this.job.stale} @click=${save}>Save a report to print</button>`;
  }

  override render(): TemplateResult {
    const { value, stale } = this.job;
    return html`${warnings(cautionsOf(this.source))}${this.job.status(stale ? 0 : value?.progress)}
      ${when(value, () => html`<div class=${stale ? "stale" : ""}>${this.#doubt(value as Doubt)}</div>`)}`;
  }
}

customElements.define("ruin-doubt-view", DoubtView);
