import notices from "built:notices";
import { html, type TemplateResult } from "lit";
import { cache } from "lit/directives/cache.js";
import { live } from "lit/directives/live.js";
import type { ClaimsPage } from "../claims/page.ts";
import { LESSONS, type Lesson, STARTS, TEXTBOOK } from "../content/lessons.ts";
import { takeFiles } from "../document/files.ts";
import { fromFragment } from "../document/link.ts";
import { Store } from "../document/store.ts";
import { checkStored, isEmbed, type Stored } from "../document/stored.ts";
import { embedded } from "../embed/exercise.ts";
import { fitInputs, sourceOf, UNFITTED } from "../fitting/deriving.ts";
import { hasClaimsOf, originOf, type Source } from "../fitting/source.ts";
import { catalogue } from "../model/catalogue.ts";
import type { JsonObject } from "../model/json.ts";
import { inWords } from "../model/messages.ts";
import { modelOf } from "../results/answering.ts";
import { keyOf } from "../results/work.ts";
import { readScenarioFile } from "../share/files.ts";
import { Follower } from "../ui/follower.ts";
import { Job } from "../ui/job.ts";
import { inputs, type Rendered, tabs, when } from "../ui/part.ts";
import { Address, IN_THIS_TAB } from "./history.ts";
import { copyLink, downloadOffline, type Message, save } from "./sharing.ts";
import "../calculator/workbench.ts";
import "../claims/page.ts";
import "./embed.ts";
import "./gallery.ts";
import "./tables.ts";

const SECTIONS = { calculator: "Calculator", examples: "Examples", tables: "Published tables", claims: "Your claims" };
type Section = keyof typeof SECTIONS;

const sectionOf = ({ section = "" }: Stored): Section =>
  Object.hasOwn(SECTIONS, section) ? (section as Section) : "calculator";

/** The whole page: the calculator with its examples, tables and import, and the ways to keep and share the document. */
class App extends Follower {
  static override properties = inputs("start", "ready", "linked", "message", "embedding", "sharing");
  /** What an offline page was saved with. */
  declare start?: Stored;
  /** The address has been read. */
  declare ready: boolean;
  /** The embed that the address holds, as in an iframe. */
  declare linked?: Stored;
  declare message?: Message;
  declare embedding: boolean;
  /** On a phone, the buttons to keep and share are unfolded. */
  declare sharing: boolean;
  override store = new Store({ scenario: TEXTBOOK });
  #address = new Address(this.store);
  #source = new Job<Source>(this);
  #listening?: AbortController;
  #turn = 0;

  protected followed({ scenario, section, lesson, claims, fitted }: Stored): unknown[] {
    return [scenario, section, lesson, claims, fitted];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#listening = new AbortController();
    const { signal } = this.#listening;
    addEventListener("popstate", () => this.#follow(), { signal });
    addEventListener("pagehide", () => this.#address.setAsideUnwritten(), { signal });
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(), {
      signal,
    });
    addEventListener("drop", (event) => this.#drop(event), { signal });
    signal.addEventListener(
      "abort",
      this.store.listen(() => this.#address.writeSoon()),
    );
    void this.#follow();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#listening?.abort();
  }

  /** Opens what the present entry of the history holds. */
  async #follow(): Promise<void> {
    const start = this.start ?? { scenario: TEXTBOOK };
    const read = async (): Promise<Stored> => {
      if (history.state?.scenario) return checkStored(history.state);
      if (location.hash === IN_THIS_TAB)
        throw new Error("It is only an address within another tab. Use Copy link or Save there.");
      return location.hash ? fromFragment(location.hash) : start;
    };
    const unwritten = this.#address.takeUnwritten();
    this.#address.holds(undefined);
    const isPlain = !this.ready && !location.hash && !start.files;
    const opened = isPlain ? start : await this.#accepted("link", read);
    if (opened || !this.ready) this.#show(opened ?? (await takeFiles(start).catch(() => start)));
    this.#address.holds(opened ?? this.stored);
    if (opened) this.message = undefined;
    const later = unwritten ? await this.#accepted("work", async () => checkStored(unwritten)) : undefined;
    if (later) this.#show(later);
    this.#address.writeSoon();
    this.ready = true;
  }

  /** Gives a document only once the engine has accepted its scenario, so that a bad one leaves the work alone. */
  async #accepted(what: string, read: () => Promise<Stored>): Promise<Stored | undefined> {
    const turn = ++this.#turn;
    try {
      const stored = await takeFiles(await read());
      await modelOf(stored);
      return turn === this.#turn ? stored : undefined;
    } catch (error) {
      this.message = { text: `That ${what} was not opened. ${inWords(error as Error)}`, problem: true };
      return undefined;
    }
  }

  /** The claims stay, unless the document brings its own. */
  #show(stored: Stored): void {
    this.linked = isEmbed(stored) ? stored : undefined;
    this.emit<Stored | undefined>("opened", this.linked);
    if (!this.linked) this.store.open({ ...stored, claims: stored.claims ?? this.stored.claims });
  }

  /** Opens a document as a new step of the history. */
  #open(stored: Stored): void {
    this.#address.write();
    this.message = undefined;
    this.#show(stored);
    this.#address.write();
  }

  /** Opens a scenario of the page's own. What is pinned stays, to be compared with it. */
  #choose(chosen: Stored): void {
    const { pinned, table, section } = this.stored;
    this.#open({ pinned, table, ...chosen });
    if (section) this.querySelector<HTMLElement>('[role="tab"]')?.focus();
  }

  async #openFile(file: File | undefined): Promise<void> {
    const stored = file && (await this.#accepted("file", () => readScenarioFile(file)));
    if (!stored) return;
    const { editable: _, views: __, reveal: ___, ...forPage } = stored;
    this.#open(forPage);
  }

  #drop(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    if (!file || this.linked) return;
    event.preventDefault();
    if (/\.json$/i.test(file.name)) {
      void this.#openFile(file);
      return;
    }
    this.#go("claims");
    this.querySelector<ClaimsPage>("ruin-claims-page")?.open(file, file.name);
  }

  #go(section: Section): void {
    this.store.change({ section: section === "calculator" ? undefined : section });
  }

  async #share(make: (stored: Stored) => Promise<Message | undefined>): Promise<void> {
    this.#address.write();
    this.message = await make(this.stored);
  }

  #actions(): TemplateResult {
    const picked = (event: Event): void => {
      const input = event.target as HTMLInputElement;
      void this.#openFile(input.files?.[0]);
      input.value = "";
    };
    const toggleEmbed = (): void => {
      this.embedding = !this.embedding;
      this.#go("calculator");
    };
    const toggleSharing = (): void => {
      this.sharing = !this.sharing;
    };
    return html`<button class="sharing" aria-expanded=${Boolean(this.sharing)} @click=${toggleSharing}>Share or save</button><div class="actions">
      <button @click=${() => this.#share((stored) => copyLink(stored, false))}>Copy link</button>
      <button @click=${() => this.#share(save)}>Save</button>
      <label class="button">Open<input class="unseen" type="file" accept=".json" @change=${picked}></label>
      <button aria-expanded=${Boolean(this.embedding)} @click=${toggleEmbed}>Embed</button>
      <button @click=${() => this.#share(downloadOffline)}>Download for offline</button>
    </div>`;
  }

  #starts(): TemplateResult {
    const start = (event: Event): void => {
      const menu = event.target as HTMLSelectElement;
      this.#choose({ scenario: STARTS[menu.value] as JsonObject });
    };
    const present = keyOf(this.stored.scenario);
    const chosen = Object.keys(STARTS).find((name) => keyOf(STARTS[name]) === present);
    return html`<div class="starts"><select aria-label="Start from" @change=${start}>
        <option value="" disabled .selected=${live(!chosen)}>Start from…</option>
        ${Object.keys(STARTS).map((name) => html`<option .selected=${live(name === chosen)}>${name}</option>`)}</select>
      <button @click=${() => this.#choose({ scenario: TEXTBOOK, pinned: undefined })}>Reset</button></div>`;
  }

  protected override willUpdate(): void {
    const { fitted } = this.stored;
    if (fitted) this.#source.ask({ inputs: fitted, work: (signal) => sourceOf(fitted, signal) });
    else this.#source.suspend();
  }

  #message(): Rendered {
    const { text, problem, offersClaims } = this.message ?? {};
    const close = (): void => {
      this.message = undefined;
    };
    return when(
      text,
      () => html`<p class="notice ${problem ? "problem" : ""}"><button class="close" aria-label="Close the message" @click=${close}>✕</button><span>${text}</span>
        ${when(offersClaims, () => html`<button class="link" @click=${() => this.#share((stored) => copyLink(stored, true))}>Copy a link with the claims</button>`)}</p>`,
    );
  }

  #openLesson({ id, scenario, view, settings }: Lesson): void {
    this.#choose({ scenario, view, settings, lesson: id });
  }

  #lesson(lesson: Lesson): TemplateResult {
    const isChanged = keyOf(lesson.scenario) !== keyOf(this.stored.scenario);
    const close = (): void => this.store.change({ lesson: undefined });
    return html`<p class="notice lesson"><button class="close" aria-label="Close the lesson" @click=${close}>✕</button><b>${lesson.title}.</b> ${lesson.text}
      <button class="link ${isChanged ? "" : "idle"}" @click=${() => this.#openLesson(lesson)}>You have changed this example. Restore it</button></p>`;
  }

  /** Says so where the calculator does not rest on what the tab of claims shows. */
  #aboutSource(): Rendered {
    const [{ claims, fitted, scenario }, { current: source, error }] = [this.stored, this.#source];
    if (error)
      return html`<p class="notice problem">The claims were fitted to ${fitted?.name}, whose uncertainty is not shown. ${inWords(error)}</p>`;
    if (!source || !claims || !fitted || !hasClaimsOf(scenario, source))
      return this.#source.stopped ? this.#source.status() : html``;
    const otherFit = claims.fit !== undefined && claims.fit !== fitted.fit && fitted.fit !== UNFITTED;
    const isBehind =
      otherFit ||
      keyOf([fitInputs(claims), claims.basis, claims.typed?.premium]) !==
        keyOf([fitInputs(fitted), fitted.basis, fitted.typed?.premium]);
    const news =
      claims.file === fitted.file ? "Its settings have changed since" : `You have opened ${claims.name} since`;
    return when(
      isBehind,
      () => html`<p class="notice warning">${originOf(source)} ${news}, and nothing here uses that until you press Use this fit.
        <button class="link" @click=${() => this.#go("claims")}>Go to your claims</button></p>`,
    );
  }

  override render(): unknown {
    if (!this.ready) return html`<p role="status">Loading…</p>`;
    if (this.linked) return html`<main><h1 class="unseen">Ruin</h1>${embedded(this.linked)}</main>`;
    const [section, source] = [sectionOf(this.stored), this.#source.current];
    const lesson = LESSONS.find(({ id }) => id === this.stored.lesson);
    return html`<header>
        <div class="brand"><h1>Ruin</h1><p>How likely is an insurer to run out of money?</p></div>${this.#actions()}
        <nav aria-label="Sections">${tabs("Sections", Object.entries(SECTIONS) as [Section, string][], section, (next) => this.#go(next))}${when(section === "calculator", () => this.#starts())}</nav>
      </header>
      <main role="main">
        <div role="status">${this.#message()}</div>
        <div ?hidden=${section !== "calculator"}>
          ${cache(when(this.embedding, () => html`<section class="card"><h2>Embed this scenario</h2><ruin-embed-panel></ruin-embed-panel></section>`))}
          ${lesson && this.#lesson(lesson)}${this.#aboutSource()}
          <ruin-workbench .source=${source} .featured=${lesson?.view} whole></ruin-workbench>
        </div>
        ${when(section === "examples", () => html`<ruin-gallery @lesson=${({ detail }: CustomEvent<Lesson>) => this.#openLesson(detail)}></ruin-gallery>`)}
        ${when(section === "tables", () => html`<ruin-tables-page @scenario=${({ detail }: CustomEvent<JsonObject>) => this.#choose({ scenario: detail })}></ruin-tables-page>`)}
        <ruin-claims-page ?hidden=${section !== "claims"} .source=${source} @fitted=${({ detail }: CustomEvent<Stored>) => this.#choose(detail)}></ruin-claims-page>
      </main>
      <footer><details><summary>Ruin ${catalogue.release}. Everything runs in your browser. Licences</summary><pre>${notices}</pre></details></footer>`;
  }
}

customElements.define("ruin-app", App);
