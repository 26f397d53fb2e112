import { html, type TemplateResult } from "lit";
import { PUBLISHED, type Published } from "../content/published.ts";
import type { TableData } from "../share/tables.ts";
import { Job } from "../ui/job.ts";
import { inputs, Part, select, when } from "../ui/part.ts";
import { table } from "../ui/table.ts";
import { provenanceOf } from "../views/answer.ts";

/** The papers' tables, printed beside recomputed. */
class TablesPage extends Part {
  static override properties = inputs("chosen");
  chosen = 0;
  #job = new Job<TableData>(this);

  get #published(): Published {
    return PUBLISHED[this.chosen] as Published;
  }

  protected override willUpdate(): void {
    const { title, recompute } = this.#published;
    void this.#job.start(title, async (signal) => ({ caption: title, stacks: true, ...(await recompute(signal)) }));
  }

  override render(): TemplateResult {
    const { scenario, notes } = this.#published;
    const choose = (index: string): void => {
      this.chosen = Number(index);
    };
    const { value, stale } = this.#job;
    return html`<section class="card"><h2>Published tables, recomputed in your browser</h2>
      <div class="controls">${select(
        "Table",
        PUBLISHED.map(({ title }, i) => [String(i), title]),
        String(this.chosen),
        choose,
      )}
        <button @click=${() => this.emit("scenario", scenario)}>Open in the calculator</button></div>
      ${this.#job.status()}${when(value && !stale, () => table(value as TableData, provenanceOf({ scenario, options: {} })))}
      <p class="help">≠ marks a printed figure that differs from the recomputed one beyond its rounding, in the first five digits.</p>
      <ul>${notes.map((note) => html`<li>${note}</li>`)}</ul></section>`;
  }
}

customElements.define("ruin-tables-page", TablesPage);
