import { html, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { OUTSIDE_FORM, withoutText } from "../document/edits.ts";
import { forgetFile, keepFile } from "../document/files.ts";
import type { ClaimChoices, Stored } from "../document/stored.ts";
import { forgetDerived, readingInputs, readingOf } from "../fitting/deriving.ts";
import type { Source } from "../fitting/source.ts";
import { type Answers, KEYS } from "../reader/inquiry.ts";
import type { Imported } from "../reader/reader.ts";
import { isRole } from "../reader/roles.ts";
import { Follower } from "../ui/follower.ts";
import { Job } from "../ui/job.ts";
import { inputs, when } from "../ui/part.ts";
import { preview } from "./preview.ts";
import { sampleClaims } from "./sample.ts";
import "./modelling.ts";

const isOfFit = (name: string): boolean => name.startsWith(OUTSIDE_FORM.fit);

/** From a file to its claims. */
export class ClaimsPage extends Follower {
  static override properties = inputs("source");
  /** That of the scenario's present claims. */
  declare source?: Source;
  #opened = 0;
  #opening = new Job<void>(this);
  #reading = new Job<Imported, { file: string }>(this);

  protected followed({ claims }: Stored): unknown[] {
    return [claims];
  }

  /** A file that cannot be read leaves the present one in place. The same file again keeps its answers. */
  open(content: Blob, name: string): void {
    const work = async (signal: AbortSignal): Promise<void> => {
      try {
        const [file, present] = [await keepFile(content), this.stored.claims];
        const claims = present?.file === file ? { ...present, name } : { file, name };
        const { problem, preview: first } = await readingOf(claims, signal);
        signal.throwIfAborted();
        // Numbers that are in no column may only need another separator.
        if (problem && !first?.rows.every((cells) => /\d/.test(cells.join()))) throw new Error(problem);
        this.#reading.suspend();
        this.store.change({ claims, ...withoutText(this.stored, isOfFit) });
      } catch (error) {
        throw new Error(`${name} was not opened. ${(error as Error).message}`);
      }
    };
    this.#opening.ask({ inputs: ++this.#opened, work });
  }

  #forget(): void {
    for (const choices of [this.stored.claims, this.stored.fitted]) if (choices) forgetFile(choices.file);
    forgetDerived();
    this.store.change({ claims: undefined, fitted: undefined, ...withoutText(this.stored, isOfFit) });
  }

  /** An answer may change the later questions, so their answers go. The columns keep their roles while they stay the same. */
  #choose = (given: Answers): void => {
    const claims = this.stored.claims as ClaimChoices;
    const first = KEYS.findIndex((key) => key in given);
    const sameColumns = first > KEYS.indexOf("layout");
    const kept = KEYS.filter((key, i) => i < first || (sameColumns && isRole(key))).map((key) => [
      key,
      claims.answers?.[key],
    ]);
    this.#opening.suspend();
    this.store.change({ claims: { ...claims, answers: { ...Object.fromEntries(kept), ...given } } });
  };

  protected override willUpdate(): void {
    const { claims } = this.stored;
    if (claims)
      this.#reading.ask({
        inputs: readingInputs(claims),
        file: claims.file,
        work: (signal) => readingOf(claims, signal),
      });
    else this.#reading.suspend();
  }

  #modelling(imported: Imported, claims: ClaimChoices): unknown {
    const isRead = imported.claims.amounts.length > 0 && imported.claims.questions.length === 0;
    return when(
      isRead,
      () =>
        html`${keyed(claims.file, html`<ruin-modelling .imported=${imported} .source=${this.source}></ruin-modelling>`)}`,
    );
  }

  override render(): TemplateResult {
    const [{ claims }, { result, error }] = [this.stored, this.#reading];
    const imported = result?.asked.file === claims?.file && !error ? result?.value : undefined;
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
        <p>Drop a CSV file or a workbook (xlsx, xls or ods) anywhere on this page. It stays in this tab of your browser, and is sent nowhere.</p>
        <div class="controls">
          <label class="button">Choose a file<input class="unseen" type="file" accept=".csv,.tsv,.txt,.dat,.xlsx,.xlsm,.xls,.ods,.xml" @change=${picked}></label>
          <input aria-label="Paste cells from a spreadsheet" placeholder="Or paste cells here" @paste=${pasted}>
          <button @click=${() => this.open(new Blob([sampleClaims()]), "the synthetic sample")}>Try a synthetic sample</button>
          ${when(claims, () => html`<button @click=${this.#forget}>Forget the claims</button>`)}
        </div>${this.#opening.status()}${when(claims, () => html`<h3>Reading ${claims?.name}</h3>`)}${this.#reading.status()}
        ${imported && preview(imported, claims?.answers ?? {}, this.#choose)}
      </section>
      ${imported && claims && this.#modelling(imported, claims)}`;
  }
}

customElements.define("ruin-claims-page", ClaimsPage);
