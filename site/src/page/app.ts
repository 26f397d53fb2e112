import notices from "built:notices";
import { html, type PropertyValues, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { call } from "../api.ts";
import type { Workbench } from "../calculator/workbench.ts";
import type { ClaimsPage } from "../claims/page.ts";
import { hasClaimsOf, type Source, scenarioOf } from "../claims/source.ts";
import { type Lesson, STARTS, TEXTBOOK } from "../content/lessons.ts";
import { embedded } from "../embed/exercise.ts";
import { SOLVENCY_TARGET } from "../embed/settings.ts";
import { catalogue } from "../model/catalogue.ts";
import type { JsonObject } from "../model/json.ts";
import { copy, download, offlinePage, readScenarioFile } from "../share/files.ts";
import { checkStored, fromFragment, isEmbed, type Stored } from "../share/link.ts";
import { inputs, Part, tabs, when } from "../ui/part.ts";
import { Address } from "./history.ts";
import "../claims/page.ts";
import "./embed.ts";
import "./gallery.ts";
import "./tables.ts";

const SECTIONS = { calculator: "Calculator", examples: "Examples", tables: "Published tables", claims: "Your claims" };
type Section = keyof typeof SECTIONS;

const hasLink = (): boolean => /^#v\d/.test(location.hash);

/** The whole page: the calculator with its examples, tables and import, and the ways to keep and share a scenario. */
class App extends Part {
  static override properties = inputs(
    "start",
    "opened",
    "section",
    "message",
    "lesson",
    "source",
    "embedding",
    "sharing",
  );
  /** What an offline page was saved with. */
  declare start?: Stored;
  declare opened?: Stored;
  declare message?: { text: string; problem: boolean };
  declare lesson?: Lesson;
  declare source?: Source;
  declare embedding: boolean;
  /** On a phone, the buttons to keep and share are unfolded. */
  declare sharing: boolean;
  section: Section = "calculator";
  #address = new Address();
  #listening?: AbortController;
  #turn = 0;

  get #workbench(): Workbench | null {
    return this.querySelector("ruin-workbench");
  }

  get #stored(): Stored {
    const section = this.section === "calculator" ? undefined : this.section;
    return { ...(this.#workbench?.stored ?? (this.opened as Stored)), section };
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#listening = new AbortController();
    const { signal } = this.#listening;
    addEventListener("popstate", () => this.#follow(), { signal });
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(), {
      signal,
    });
    addEventListener("drop", (event) => this.#drop(event), { signal });
    void this.#follow();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#listening?.abort();
  }

  /** Opens what the address holds. */
  async #follow(): Promise<void> {
    const start = this.start ?? { scenario: TEXTBOOK };
    const read = async (): Promise<Stored> =>
      hasLink() ? fromFragment(location.hash) : history.state?.scenario ? checkStored(history.state) : start;
    if (location.hash && !hasLink() && !history.state) await this.#open("link", () => fromFragment(location.hash));
    else if (hasLink() || history.state || this.opened) await this.#open("link", read);
    this.opened ??= start;
    this.#address.holds(this.#wanted ?? this.opened);
  }

  #wanted?: Stored;

  /** Takes a scenario only once the engine has accepted it, so that a bad one leaves the work alone. */
  async #open(what: string, read: () => Promise<Stored>): Promise<boolean> {
    const turn = ++this.#turn;
    try {
      const stored = await read();
      await call("describe", stored.scenario, stored.options);
      if (turn === this.#turn) this.#show(stored);
      return true;
    } catch (error) {
      this.#wanted = this.#workbench?.stored;
      this.message = { text: `That ${what} was not opened. ${(error as Error).message}`, problem: true };
      return false;
    }
  }

  #show(stored: Stored, lesson?: Lesson): void {
    this.opened = { ...stored };
    this.#wanted = stored;
    this.lesson = lesson;
    this.message = undefined;
    this.section = Object.hasOwn(SECTIONS, stored.section ?? "") ? (stored.section as Section) : "calculator";
  }

  /** Opens a scenario of the page's own. What is pinned stays, to be compared with it. */
  #choose(chosen: Stored, lesson?: Lesson): void {
    const stored = { pinned: this.#stored.pinned, ...chosen };
    const elsewhere = this.section !== "calculator";
    this.#show(stored, lesson);
    this.#address.record(stored, true);
    if (elsewhere) this.querySelector<HTMLElement>('[role="tab"]')?.focus();
  }

  #openFile(file: File | undefined): void {
    if (file) void this.#open("file", async () => ({ scenario: await readScenarioFile(file) }));
  }

  #drop(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    if (!file || (this.opened && isEmbed(this.opened))) return;
    event.preventDefault();
    if (/\.json$/i.test(file.name)) {
      this.#openFile(file);
      return;
    }
    this.section = "claims";
    this.querySelector<ClaimsPage>("ruin-claims-page")?.open(file, file.name);
  }

  /** A first file starts a model of its own. After that only the claims and their rate change. */
  #useFit(source: Source): void {
    const present = this.#stored.scenario;
    const fresh = scenarioOf(source);
    const keep = this.source?.imported === source.imported && hasClaimsOf(present, this.source);
    const { claims, arrivals } = fresh;
    const premium = source.premium || this.source?.premium ? fresh.premium : present.premium;
    const target = (keep && this.#stored.target) || SOLVENCY_TARGET;
    this.#choose({ scenario: keep ? { ...present, claims, arrivals, premium } : fresh, view: "target", target });
    this.source = source;
  }

  async #copyLink(): Promise<void> {
    const link = this.#address.write(this.#stored);
    const copied = link && (await copy(link));
    const text = copied
      ? "The link is copied."
      : link
        ? `Copy this link: ${link}`
        : "This scenario is too large for a link. Save it as a file.";
    this.message = { text, problem: !link };
  }

  async #downloadOffline(): Promise<void> {
    try {
      download("ruin.html", await offlinePage(this.#stored), "text/html");
    } catch (error) {
      const text = `The offline copy was not made. Check the connection and try again. ${(error as Error).message}`;
      this.message = { text, problem: true };
    }
  }

  #actions(): TemplateResult {
    const picked = (event: Event): void => {
      const input = event.target as HTMLInputElement;
      this.#openFile(input.files?.[0]);
      input.value = "";
    };
    const toggleEmbed = (): void => {
      this.embedding = !this.embedding;
      this.section = "calculator";
    };
    const toggleSharing = (): void => {
      this.sharing = !this.sharing;
    };
    return html`<button class="sharing" aria-expanded=${Boolean(this.sharing)} @click=${toggleSharing}>Share or save</button><div class="actions">
      <button @click=${this.#copyLink}>Copy link</button>
      <button @click=${() => download("ruin-scenario.json", `${JSON.stringify(this.#stored.scenario, null, 2)}\n`, "application/json")}>Save</button>
      <label class="button">Open<input class="unseen" type="file" accept=".json" @change=${picked}></label>
      <button aria-expanded=${Boolean(this.embedding)} @click=${toggleEmbed}>Embed</button>
      <button @click=${this.#downloadOffline}>Download for offline</button>
    </div>`;
  }

  #starts(): TemplateResult {
    const start = (event: Event): void => {
      const menu = event.target as HTMLSelectElement;
      this.#choose({ scenario: STARTS[menu.value] as JsonObject });
    };
    const present = JSON.stringify(this.#stored.scenario);
    const chosen = Object.keys(STARTS).find((name) => JSON.stringify(STARTS[name]) === present);
    return html`<div class="starts"><select aria-label="Start from" @change=${start}>
        <option value="" disabled .selected=${live(!chosen)}>Start from…</option>
        ${Object.keys(STARTS).map((name) => html`<option .selected=${live(name === chosen)}>${name}</option>`)}</select>
      <button @click=${() => this.#choose({ scenario: TEXTBOOK, pinned: undefined })}>Reset</button></div>`;
  }

  #kept(event: CustomEvent<Stored>): void {
    this.#address.record({ ...event.detail, section: this.#stored.section });
    this.requestUpdate();
  }

  protected override updated(changed: PropertyValues): void {
    if (changed.has("opened")) this.emit<Stored>("opened", this.opened);
  }

  override render(): unknown {
    const { opened, section, message, lesson } = this;
    if (!opened) return html`<p role="status">Loading…</p>`;
    if (isEmbed(opened)) return html`<main><h1 class="unseen">Ruin</h1>${embedded(opened)}</main>`;
    const go = (next: Section): void => {
      this.section = next;
    };
    return html`<header>
        <div class="brand"><h1>Ruin</h1><p>How likely is an insurer to run out of money?</p></div>${this.#actions()}
        <nav aria-label="Sections">${tabs("Sections", Object.entries(SECTIONS) as [Section, string][], section, go)}${when(section === "calculator", () => this.#starts())}</nav>
      </header>
      <main role="main">
        <div role="status">${when(message, () => html`<p class="notice ${message?.problem ? "problem" : ""}">${message?.text}</p>`)}</div>
        <div ?hidden=${section !== "calculator"}>
          ${when(this.embedding, () => html`<section class="card"><h2>Embed this scenario</h2><ruin-embed-panel .stored=${this.#stored}></ruin-embed-panel></section>`)}
          ${when(lesson, () => html`<p class="notice"><b>${lesson?.title}.</b> ${lesson?.text}</p>`)}
          <ruin-workbench .opened=${opened} .source=${this.source} whole @kept=${this.#kept}></ruin-workbench>
        </div>
        ${when(section === "examples", () => html`<ruin-gallery @lesson=${({ detail }: CustomEvent<Lesson>) => this.#choose({ scenario: detail.scenario, view: detail.view, settings: detail.settings }, detail)}></ruin-gallery>`)}
        ${when(section === "tables", () => html`<ruin-tables-page @scenario=${(event: CustomEvent<JsonObject>) => this.#choose({ scenario: event.detail })}></ruin-tables-page>`)}
        <ruin-claims-page ?hidden=${section !== "claims"} @fitted=${(event: CustomEvent<Source>) => this.#useFit(event.detail)}></ruin-claims-page>
      </main>
      <footer><details><summary>Ruin ${catalogue.release}. Everything runs in your browser. Licences</summary><pre>${notices}</pre></details></footer>`;
  }
}

customElements.define("ruin-app", App);
