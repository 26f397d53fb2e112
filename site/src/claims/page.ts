import { html, type TemplateResult } from "lit";
import { call } from "../api.ts";
import { setting } from "../form/field.ts";
import { lawTitle } from "../model/catalogue.ts";
import { short } from "../model/format.ts";
import type { JsonObject } from "../model/json.ts";
import type { Fit, Fits } from "../ruin.ts";
import { Job } from "../ui/job.ts";
import { inputs, Part, select, when } from "../ui/part.ts";
import { type ClaimFile, openClaimFile } from "./client.ts";
import type { Choices } from "./extract.ts";
import { diagnostics, ranking } from "./fits.ts";
import { preview } from "./preview.ts";
import type { Imported } from "./reader.ts";
import { sampleClaims } from "./sample.ts";

/** The file behind a scenario's claim law. It stays in memory, and is in no link or export. */
export interface Source {
  name: string;
  amounts: string;
  threshold: number;
  rate?: number;
  law: JsonObject;
  largest: number;
}

/** From a file of claims to a claim law. */
export class ClaimsPage extends Part {
  static override properties = inputs("threshold", "years", "shown");
  /** What the user typed in place of the guesses. */
  declare threshold?: number;
  declare years?: number;
  declare shown?: string;
  #file?: ClaimFile;
  #opened = 0;
  #reading = new Job<Imported>(this);
  #fitting = new Job<Fits>(this);

  /** A file that cannot be read leaves the present one in place. */
  open(source: Blob, name: string): void {
    void this.#read([++this.#opened], async (signal) => {
      const file = await openClaimFile(source, name).catch((error: Error) => {
        throw new Error(`${name} was not opened. ${error.message}`);
      });
      (signal.aborted ? file : this.#file)?.close();
      if (!signal.aborted)
        [this.#file, this.threshold, this.years, this.shown] = [file, undefined, undefined, undefined];
      return file.read({});
    });
  }

  async #read(key: unknown, work: (signal: AbortSignal) => Promise<Imported>): Promise<void> {
    if (await this.#reading.start(key, work)) this.#fit();
  }

  #choose = (change: Choices, afresh = false): void => {
    const [file, earlier] = [this.#file as ClaimFile, this.#reading.value?.choices];
    const choices = { ...(afresh ? { sheet: earlier?.sheet } : earlier), ...change };
    void this.#read([this.#opened, choices], () => file.read(choices));
  };

  #fit(): void {
    const imported = this.#reading.value;
    this.#fitting.suspend();
    [this.#fitting.value, this.#fitting.error] = [undefined, undefined];
    if (!imported?.count) return;
    const options = {
      threshold: this.threshold ?? "detect",
      years: this.years ?? imported.span?.years,
      maxSeconds: 120,
    };
    void this.#fitting.start(options, (signal) =>
      call<Fits>("fit", `{"claims":${imported.amounts}}`, { ...options, signal }),
    );
  }

  #use(fits: Fits, fit?: Fit): void {
    const { amounts } = this.#reading.value as Imported;
    this.emit<Source>("fitted", {
      name: this.#file?.name ?? "",
      amounts,
      threshold: fits.threshold,
      rate: fits.rate ? Number(fits.rate.toPrecision(6)) : undefined,
      largest: fits.plots.claims[0] ?? 1,
      law: fit
        ? JSON.parse(
            JSON.stringify(fit.law, (key, value) =>
              typeof value === "number" && key !== "above" && key !== "min" ? Number(value.toPrecision(7)) : value,
            ),
          )
        : { law: "empirical", values: JSON.parse(amounts) },
    });
  }

  #fits(fits: Fits): TemplateResult {
    const fit = fits.fits.find(({ law }) => law.law === this.shown) ?? fits.fits[0];
    if (!fit) return html`<p class="problem">No law can be fitted to these claims.</p>`;
    const show = (law: string): void => {
      this.shown = law;
    };
    return html`<div class="controls">
        ${select(
          "Law",
          fits.fits.map(({ law }, i) => [law.law, lawTitle(law.law) + (i ? "" : " (best)")]),
          fit.law.law,
          show,
        )}
        <button class="primary" @click=${() => this.#use(fits, fit)}>Use this fit</button>
        <button @click=${() => this.#use(fits)}>Use the claims as they are</button>
      </div>
      <p class="help">${fits.rate ? `The claim rate is ${short(fits.rate)} a year.` : "Without dates or years, the scenario keeps its own claim rate."}
        ${fits.threshold > 0 ? `The law and the rate describe the claims from ${short(fits.threshold, 7)} up.` : ""}</p>
      ${ranking(fits)}${diagnostics(fits, fit)}`;
  }

  #settings(imported: Imported): TemplateResult {
    const set = (key: "threshold" | "years") => (value: number) => {
      this[key] = value;
      this.#fit();
    };
    const years = imported.span && Number(imported.span.years.toPrecision(6));
    return html`<h2>Fitted laws</h2><div class="controls">
        ${setting("Reporting threshold", this.threshold ?? this.#fitting.value?.threshold, set("threshold"))}
        ${setting("Years observed", this.years ?? years, set("years"))}
      </div>
      <p class="help">Most files hold only claims above a threshold, and a fit that ignores it is wrong. It is guessed where the claims crowd against their least value; 0 is none.</p>
      ${this.#fitting.status()}${when(this.#fitting.value, () => this.#fits(this.#fitting.value as Fits))}`;
  }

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
        <p>Drop a CSV, TSV or xlsx file anywhere on this page. It never leaves your browser.</p>
        <div class="controls">
          <label class="button">Choose a file<input class="unseen" type="file" accept=".csv,.tsv,.txt,.xlsx" @change=${picked}></label>
          <input aria-label="Paste cells from a spreadsheet" placeholder="Or paste cells here" @paste=${pasted}>
          <button @click=${() => this.open(new Blob([sampleClaims()]), "the synthetic sample")}>Try a synthetic sample</button>
        </div>${this.#reading.status()}
        ${when(imported, () => html`<h3>Reading ${this.#file?.name}</h3>${preview(imported as Imported, this.#choose)}`)}
      </section>
      ${when(imported?.count, () => html`<section class="card">${this.#settings(imported as Imported)}</section>`)}`;
  }
}

customElements.define("ruin-claims-page", ClaimsPage);
