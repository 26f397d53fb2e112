import { html, LitElement, nothing, type PropertyValues, unsafeCSS } from "lit";
import { classMap } from "lit/directives/class-map.js";
import { TEXTBOOK, YANG } from "../content/lessons.ts";
import { checkStored, type Stored } from "../document/stored.ts";
import { embedded } from "../embed/exercise.ts";
import { Fit, roomFor, slideOf } from "../embed/fit.ts";
import { checkSettings } from "../embed/settings.ts";
import { darkPreferred, isOnDark, watchTheme } from "../embed/theme.ts";
import styles from "../styles/calculator.css";
import "../page/app.ts";

const parsed = (value: unknown): unknown => (typeof value === "string" ? JSON.parse(value) : (value ?? undefined));

/** Embeds without a picture start one after another even out of sight, or they would print blank. */
let backgroundTurn = new Promise<unknown>((resolve) => {
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", resolve);
  else resolve(undefined);
});
/** The next one waits no longer for a slow one. */
const TURN_MS = 2000;

/** The public element. docs/embedding.md describes its attributes. */
class Calculator extends LitElement {
  static override styles = unsafeCSS(styles);
  static override properties = {
    scenario: {},
    options: {},
    editable: {},
    views: {},
    theme: {},
    view: {},
    settings: {},
    pinned: {},
    target: { type: Number },
    reveal: { type: Boolean },
    page: { type: Boolean },
    started: { state: true },
    outcome: { state: true },
    dark: { state: true },
    linked: { state: true },
  };
  /** JSON as an attribute; as a property, the object itself too. */
  declare scenario?: string | object;
  declare options?: string | object;
  declare editable?: string | null;
  declare views?: string | null;
  declare theme?: string | null;
  declare view?: string | null;
  declare settings?: string | object;
  declare pinned?: string | object;
  declare target?: number | null;
  declare reveal: boolean;
  declare page: boolean;
  declare started: boolean;
  declare outcome?: "shown" | "failed";
  /** The surroundings are dark. */
  declare dark: boolean;
  /** The embed that a page's link holds, as in an iframe. */
  declare linked?: Stored;
  #stored?: Stored;
  #problem = "";
  #fit = new Fit();
  #connection?: AbortController;
  #endTurn?: () => void;
  #sight = new IntersectionObserver((entries) => {
    this.started ||= entries.some((entry) => entry.isIntersecting);
    this.#adapt();
  });
  /** The parser adds the picture and an inner scenario after the element itself. */
  #filling = new MutationObserver(() => {
    this.requestUpdate();
    this.#adapt();
  });
  #resizing = new ResizeObserver(() => requestAnimationFrame(this.#adapt));

  constructor() {
    super();
    // To a slide show this element is one opaque node, so it would take keys typed in a field for its own commands.
    const keepKeys = (event: Event): void => {
      if ((event.composedPath()[0] as Element).matches?.('input, select, textarea, [role="tab"]'))
        event.stopPropagation();
    };
    for (const name of ["keydown", "keypress"]) this.addEventListener(name, keepKeys);
  }

  get #hasPicture(): boolean {
    return this.querySelector(":scope > svg") !== null;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    watchTheme(this.#adapt, signal);
    addEventListener("resize", this.#adapt, { signal });
    this.#sight.observe(this);
    this.#filling.observe(this, { childList: true, subtree: true });
    this.#resizing.observe(this);
    this.#adapt();
    if (!this.page) backgroundTurn = backgroundTurn.then(() => this.#takeTurn());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#connection?.abort();
    this.#sight.disconnect();
    this.#filling.disconnect();
    this.#resizing.disconnect();
  }

  #takeTurn(): Promise<void> | undefined {
    if (this.#hasPicture || this.outcome || this.#problem || !this.isConnected) return;
    this.started = true;
    return new Promise((end) => {
      this.#endTurn = end;
      setTimeout(end, TURN_MS);
    });
  }

  #adapt = (): void => {
    if (!this.isConnected) return;
    this.dark = this.page ? darkPreferred().matches : isOnDark(this);
    const picture = this.querySelector<SVGElement>(":scope > svg");
    if (picture && this.outcome !== "shown" && slideOf(this)) picture.style.maxHeight = `${roomFor(this)}px`;
    const frame = this.renderRoot.querySelector<HTMLElement>(".embed");
    if (frame && this.outcome) this.#fit.apply(frame, this.page ? innerHeight : roomFor(this));
    this.#fit.recentre(this);
  };

  #settled({ detail: shown }: CustomEvent<boolean>): void {
    if (this.outcome !== "shown") this.outcome = shown ? "shown" : "failed";
    this.#endTurn?.();
  }

  #opened({ detail }: CustomEvent<Stored | undefined>): void {
    this.linked = detail ?? undefined;
  }

  /** Reading the same attributes again must not replace the reader's work. */
  protected override willUpdate(changed: PropertyValues): void {
    const inner = this.querySelector('script[type="application/json"]')?.textContent;
    try {
      const given = {
        scenario: parsed(this.scenario ?? inner) ?? (this.page ? TEXTBOOK : YANG),
        options: parsed(this.options),
        editable: this.editable ?? undefined,
        views: this.views ?? undefined,
        view: this.view ?? undefined,
        settings: parsed(this.settings),
        pinned: parsed(this.pinned),
        target: this.target ?? undefined,
        reveal: this.reveal || undefined,
      };
      // An offline page holds the scenario together with its options.
      const stored = checkStored(this.page && inner ? parsed(inner) : given);
      // The page shows a target that is no probability at its field.
      checkSettings({ ...stored, ...(this.page && { target: undefined }), theme: this.theme ?? undefined });
      if (changed.has("scenario") || JSON.stringify(stored) !== JSON.stringify(this.#stored)) this.#stored = stored;
      this.#problem = "";
    } catch (error) {
      this.#problem = `This calculator's attributes cannot be read. ${(error as Error).message}`;
    }
  }

  protected override firstUpdated(): void {
    this.#adapt();
  }

  #content(): unknown {
    if (this.#problem) return html`<p class="problem" role="alert">${this.#problem}</p>`;
    if (this.page) return html`<ruin-app .start=${this.#stored} @opened=${this.#opened}></ruin-app>`;
    return this.started ? embedded(this.#stored as Stored) : html`<div class="waiting"></div>`;
  }

  override render(): unknown {
    const theme = this.linked?.theme ?? this.theme;
    const dark = theme === "dark" || (this.dark && theme !== "light");
    const pictured = this.#hasPicture && (this.outcome !== "shown" || this.#problem !== "");
    const classes = classMap({
      frame: true,
      dark,
      embed: !this.page || this.linked !== undefined,
      opaque: this.page || dark !== this.dark,
      slide: slideOf(this) !== null,
      behind: pictured && !this.outcome && !this.#problem,
    });
    // The probe's colour is the host's, so its transition tells of a new theme however that was switched.
    return html`<i class="probe" @transitionend=${this.#adapt}></i>${pictured ? html`<slot></slot>` : nothing}
      <div class=${classes} @settled=${this.#settled}>${this.#content()}</div>`;
  }
}

customElements.define("ruin-calculator", Calculator);
