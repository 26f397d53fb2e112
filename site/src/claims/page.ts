import { html, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { type ClaimFile, openClaimFile } from "../reader/client.ts";
import { type Answers, KEYS } from "../reader/inquiry.ts";
import type { Imported } from "../reader/reader.ts";
import { isRole } from "../reader/roles.ts";
import { Job } from "../ui/job.ts";
import { Part, when } from "../ui/part.ts";
import { preview } from "./preview.ts";
import { sampleClaims } from "./sample.ts";
import "./modelling.ts";

/** From a file to its claims. */
export class ClaimsPage extends Part {
  #file?: ClaimFile;
  #name = "";
  #answers: Answers = {};
  #opened = 0;
  #reading = new Job<Imported>(this);

  /** A file that cannot be read leaves the present one in place. */
  open(source: Blob, name: string): void {
    void this.#reading.start(++this.#opened, async (signal) => {
      let file: ClaimFile | undefined;
      try {
        file = await openClaimFile(source);
        const imported = await file.forPage({});
        signal.throwIfAborted();
        // Numbers that are in no column may only need another separator.
        if (imported.problem && !imported.preview?.rows.every((cells) => /\d/.test(cells.join())))
          throw new Error(imported.problem);
        this.#file?.close();
        this.#file = file;
        this.#name = name;
        this.#answers = {};
        return imported;
      } catch (error) {
        file?.close();
        throw new Error(`${name} was not opened. ${(error as Error).message}`);
      }
    });
  }

  /** An answer may change the later questions, so their answers go. The columns keep their roles while they stay the same. */
  #choose = (given: Answers): void => {
    const first = KEYS.findIndex((key) => key in given);
    const sameColumns = first > KEYS.indexOf("layout");
    const kept = KEYS.filter((key, i) => i < first || (sameColumns && isRole(key))).map((key) => [
      key,
      this.#answers[key],
    ]);
    const answers = { ...Object.fromEntries(kept), ...given };
    this.#answers = answers;
    void this.#reading.start([this.#opened, answers], () => (this.#file as ClaimFile).forPage(answers));
  };

  override render(): TemplateResult {
    const imported = this.#reading.value;
    const picked = (event: Event): void => {
      const input = event.target as HTMLInputElement;
      if (input.files?.[0]) this.open(input.files[0], input.files[0].name);
      input.value = "";
    };
    const pasted = (event: ClipboardEvent): void => {
      event.preventDefault();
      this.open(new Blob([event.clipboardData?.getData("text/plain") ?? ""]), "the pasted cells");
    };
    return html`<section class="card"><h2>From claims to a model</h2>
        <p>Drop a CSV file or a workbook (xlsx, xls or ods) anywhere on this page. It never leaves your browser.</p>
        <div class="controls">
          <label class="button">Choose a file<input class="unseen" type="file" accept=".csv,.tsv,.txt,.dat,.xlsx,.xlsm,.xls,.ods,.xml" @change=${picked}></label>
          <input aria-label="Paste cells from a spreadsheet" placeholder="Or paste cells here" @paste=${pasted}>
          <button @click=${() => this.open(new Blob([sampleClaims()]), "the synthetic sample")}>Try a synthetic sample</button>
        </div>${this.#reading.status()}
        ${when(imported, () => html`<h3>Reading ${this.#name}</h3>${preview(imported as Imported, this.#answers, this.#choose)}`)}
      </section>
      ${when(imported?.claims.amounts.length && !imported.claims.questions.length, () => html`${keyed(imported, html`<ruin-modelling .name=${this.#name} .imported=${imported}></ruin-modelling>`)}`)}`;
  }
}

customElements.define("ruin-claims-page", ClaimsPage);
