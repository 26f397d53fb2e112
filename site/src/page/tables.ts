import { html, type TemplateResult } from "lit";
import { PUBLISHED, type Published } from "../content/published.ts";
import type { Stored } from "../document/stored.ts";
import { provenanceOf } from "../results/answer.ts";
import type { TableData } from "../share/tables.ts";
import { Follower } from "../ui/follower.ts";
import { Job } from "../ui/job.ts";
import { select } from "../ui/part.ts";
import { table } from "../ui/table.ts";

const ABOUT_MARKS =
  "≠ marks a printed figure that differs from the recomputed one beyond its rounding, in the first five digits.";

/** The papers' tables, printed beside recomputed. */
class TablesPage extends Follower {
  #job = new Job<TableData>(this);

  protected followed({ table }: Stored): unknown[] {
    return [table];
  }

  get #published(): Published {
    return (PUBLISHED.find(({ id }) => id === this.stored.table) ?? PUBLISHED[0]) as Published;
  }

  protected override willUpdate(): void {
    const { id, title, notes, recompute } = this.#published;
    const about = { caption: title, notes: [ABOUT_MARKS, ...notes] };
    this.#job.ask({ inputs: id, work: async (signal) => ({ ...about, ...(await recompute(signal)) }) });
  }

  override render(): TemplateResult {
    const [{ id, scenario }, { current }] = [this.#published, this.#job];
    const choices = PUBLISHED.map((each): [string, string] => [each.id, each.title]);
    return html`<section class="card"><h2>Published tables, recomputed in your browser</h2>
      <div class="controls">${select("Table", choices, id, (chosen) => this.store.change({ table: chosen }))}
        <button @click=${() => this.emit("scenario", scenario)}>Open in the calculator</button></div>
      ${this.#job.status()}<div>${current && table(current, provenanceOf({ scenario, options: {} }))}</div></section>`;
  }
}

customElements.define("ruin-tables-page", TablesPage);
