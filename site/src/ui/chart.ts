import { least } from "d3-array";
import { html, nothing, svg, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Stored } from "../document/stored.ts";
import { withChosenAxes } from "../drawing/axes.ts";
import { figureOf } from "../drawing/figure.ts";
import { SWATCH, swatchOf } from "../drawing/marks.ts";
import { tag } from "../drawing/markup.ts";
import { notesOf, type Plotted, plot, type Size } from "../drawing/plot.ts";
import { type ChartSpec, legendOf, type Series } from "../drawing/series.ts";
import { download, fileName } from "../share/files.ts";
import { toPng } from "../share/pictures.ts";
import { inputCell, numberCell, type Provenance, type TableData } from "../share/tables.ts";
import { axesControls } from "./axes.ts";
import { Follower } from "./follower.ts";
import { inputs, type Rendered, when } from "./part.ts";
import { table } from "./table.ts";

/** How near a pointer has to be to a point, in pixels, to ask about it or to take hold of it. */
const REACH = { tip: 40, handle: 24 };
const PLAY_MS = 5000;
/** A dragged value is worth no more. */
const DRAGGED_DIGITS = 3;
/** A chart on a hidden slide has no size yet, and may be printed before it has. */
const UNSEEN_SIZE: Size = { width: 520, height: 260, fontSize: 12 };

/** A new value for one item of a field. */
export interface Drag {
  path: string;
  place: number;
  value: number;
}

interface Spot {
  x: number;
  y: number;
}

type Handle = Spot & Omit<Drag, "value">;

function tableOf(spec: ChartSpec): TableData {
  const ranged = spec.series.some((series) => series.data.some((datum) => datum.high !== undefined));
  return {
    caption: spec.title,
    columns: ["Series", spec.x.label, spec.y.label, ...(ranged ? ["From", "To"] : [])],
    rows: spec.series
      .filter(({ name }) => name)
      .flatMap(({ name, data }) =>
        data.map(({ x, y, low, high }) => [
          name,
          inputCell(x),
          numberCell(y, 3),
          ...(ranged ? [numberCell(low, 3), numberCell(high, 3)] : []),
        ]),
      ),
  };
}

function nearest<T extends Spot>(spots: T[], { x, y }: Spot, reach: number): T | undefined {
  const distance = (spot: Spot): number => Math.hypot(spot.x - x, spot.y - y);
  const found = least(spots, distance);
  return found && distance(found) < reach ? found : undefined;
}

const swatch = (series: Series): unknown =>
  unsafeHTML(tag("svg", { ...SWATCH, "aria-hidden": "true" }, swatchOf(series)).text);

/** A chart with its legend, its axes' controls, its table and its exports. Taking hold of a point sends "grabbed", and moving it "dragged". */
class Chart extends Follower {
  static override properties = inputs("spec", "provenance", "held", "opened", "size", "tip", "exportProblem");
  declare spec: ChartSpec;
  declare provenance: Provenance;
  /** The reader is dragging something, so the axes may grow but not shrink. */
  declare held: boolean;
  declare opened?: "table" | "axes";
  /** That of the box which the style sheet gives the drawing. */
  size = UNSEEN_SIZE;
  declare tip?: Plotted["points"][number];
  declare exportProblem?: string;
  /** The spec with the reader's axes. */
  #shown!: ChartSpec;
  #plotted?: Plotted;
  #notes: string[] = [];
  #madeFrom: unknown[] = [];
  #key = "";
  #dragged?: Handle;
  #observer = new ResizeObserver(([entry]) => {
    if (!entry?.contentRect.width) return;
    const { width, height } = entry.contentRect;
    // It is drawn for letters of one size, and then scaled. So on a slide its lines grow with them.
    const { fontSize } = UNSEEN_SIZE;
    const zoom = Number.parseFloat(getComputedStyle(entry.target).fontSize) / fontSize;
    this.size = { width: Math.round(width / zoom), height: Math.round(height / zoom), fontSize };
  });

  protected followed({ settings }: Stored): unknown[] {
    return [settings];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    void this.updateComplete.then(() => this.#observer.observe(this.querySelector(".drawing") as Element));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#observer.disconnect();
  }

  protected override willUpdate(): void {
    const { spec, size, held, stored } = this;
    const madeFrom = [spec, size, stored.settings, held];
    if (madeFrom.every((each, i) => each === this.#madeFrom[i])) return;
    const isOnlyHeld = held && madeFrom.slice(0, -1).every((each, i) => each === this.#madeFrom[i]);
    this.#madeFrom = madeFrom;
    if (isOnlyHeld) return;
    const shown = withChosenAxes(spec, stored.settings ?? {});
    if (held && this.#plotted && this.#shown.id === spec.id)
      for (const side of ["x", "y"] as const)
        shown[side] = { ...shown[side], covers: this.#plotted.scales[side].covered };
    const key = JSON.stringify([shown, size]);
    if (key === this.#key) return;
    [this.#shown, this.#key, this.#plotted, this.#notes, this.tip] = [
      shown,
      key,
      plot(shown, size),
      notesOf(shown),
      undefined,
    ];
  }

  get #handles(): Handle[] {
    const { placing } = this.#plotted as Plotted;
    return this.#shown.series.flatMap(({ drags: path, data }) =>
      path
        ? data
            .map(({ x, y }, place) => ({ path, place, x: placing.x(x), y: placing.y(y) }))
            .filter(({ x, y }) => x >= placing.left - 1 && x <= placing.right + 1 && y >= 0 && y <= placing.bottom + 1)
        : [],
    );
  }

  #spotOf(event: PointerEvent): Spot {
    const box = (event.currentTarget as Element).getBoundingClientRect();
    const zoom = box.width / this.size.width; // a slide may be scaled
    return { x: (event.clientX - box.left) / zoom, y: (event.clientY - box.top) / zoom };
  }

  #press(event: PointerEvent): void {
    this.#dragged = nearest(this.#handles, this.#spotOf(event), REACH.handle);
    if (!this.#dragged) {
      this.#move(event);
      return;
    }
    event.preventDefault();
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    this.tip = undefined;
    this.emit("grabbed");
  }

  #move(event: PointerEvent): void {
    const [spot, plotted] = [this.#spotOf(event), this.#plotted as Plotted];
    const { scales, placing } = plotted;
    if (!this.#dragged) {
      this.tip = nearest(plotted.points, spot, REACH.tip);
      return;
    }
    const share = Math.min(Math.max((spot.x - placing.left) / (placing.right - placing.left), 0), 1);
    const along = this.#shown.series[0]?.data ?? [];
    const value = Math.min(Math.max(scales.x.valueAt(share), along[0]?.x ?? 0), along.at(-1)?.x ?? Infinity);
    this.emit<Drag>("dragged", { ...this.#dragged, value: Number(value.toPrecision(DRAGGED_DIGITS)) });
  }

  #leave(): void {
    [this.#dragged, this.tip] = [undefined, undefined];
  }

  #drop(): void {
    this.#dragged = undefined;
  }

  /** Uncovers the marks from left to right. They are all drawn already, so no frame has to be computed. */
  #play(): void {
    const frames = ["100%", "0"].map((hidden) => ({ clipPath: `inset(0 ${hidden} 0 0) fill-box` }));
    this.querySelector(".marks > g")?.animate(frames, PLAY_MS);
  }

  #overlay(): TemplateResult {
    const { width, height } = this.size;
    return html`<svg class="tip" viewBox="0 0 ${width} ${height}" aria-hidden="true">
      ${this.#handles.map(({ x, y }) => svg`<circle class="handle" cx=${x} cy=${y} r="9"></circle>`)}${this.#tip()}</svg>`;
  }

  #tip(): Rendered {
    if (!this.tip) return nothing;
    const { x, y, lines } = this.tip;
    const { width, height, fontSize } = this.size;
    const toLeft = x > width / 2;
    const top = y > height / 2 ? y - 3.2 * fontSize : y + 1.6 * fontSize;
    return svg`<g text-anchor=${toLeft ? "end" : "start"}><circle cx=${x} cy=${y} r="5"></circle>
      ${lines.map((line, i) => svg`<text x=${x + (toLeft ? -8 : 8)} y=${top + 1.2 * fontSize * i}>${line}</text>`)}</g>`;
  }

  async #save(format: "svg" | "png"): Promise<void> {
    const { text } = figureOf({ spec: this.#shown, provenance: this.provenance });
    this.exportProblem = undefined;
    try {
      const content = format === "svg" ? text : await toPng(text, this.provenance);
      download(`${fileName(this.spec.title)}.${format}`, content, "image/svg+xml");
    } catch {
      this.exportProblem =
        "The PNG could not be drawn: this page's policy may forbid images from data. Save the SVG instead.";
    }
  }

  #opener(label: string, name: "table" | "axes"): TemplateResult {
    const toggle = (): void => {
      this.opened = this.opened === name ? undefined : name;
    };
    return html`<button aria-expanded=${this.opened === name} @click=${toggle}>${label}</button>`;
  }

  override render(): TemplateResult {
    const spec = this.#shown;
    const entry = (series: Series): TemplateResult =>
      html`<li>${swatch(series)}${series.name}${series.drags ? ` (drag ${series.data.length > 1 ? "one" : "it"})` : ""}</li>`;
    return html`<figure>
      <figcaption>${spec.title}</figcaption>
      <div class="drawing" @pointerdown=${this.#press} @pointermove=${this.#move} @pointerleave=${this.#leave} @pointerup=${this.#drop}
        @pointercancel=${this.#leave}>${unsafeHTML(this.#plotted?.svg.text)}${this.#overlay()}</div>
      <div class="under">
        <ul class="legend">${guard([spec], () => legendOf(spec).map(entry))}</ul>
        <div class="exports" role="group" aria-label="Export ${spec.title}">
          ${when(spec.plays, () => html`<button @click=${this.#play}>Play</button>`)}
          ${this.#opener("Axes", "axes")}${this.#opener("Table", "table")}
          <button @click=${() => this.#save("svg")}>SVG</button>
          <button @click=${() => this.#save("png")}>PNG</button>
        </div>
      </div>
      ${this.#notes.map((note) => html`<p class="help">${note}</p>`)}
      ${when(this.exportProblem, () => html`<p class="problem" role="alert">${this.exportProblem}</p>`)}
      ${when(this.opened === "axes", () => axesControls(this.spec, this.store))}
      ${when(this.opened === "table", () => table(tableOf(spec), this.provenance))}
    </figure>`;
  }
}

customElements.define("ruin-chart", Chart);

export const chart = (spec: ChartSpec, provenance: Provenance, held = false): TemplateResult =>
  html`<ruin-chart .spec=${spec} .provenance=${provenance} .held=${held}></ruin-chart>`;
