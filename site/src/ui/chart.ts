import { least } from "d3-array";
import { html, nothing, type PropertyValues, svg, type TemplateResult } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { figureOf } from "../drawing/figure.ts";
import { SWATCH, swatchOf } from "../drawing/marks.ts";
import { tag } from "../drawing/markup.ts";
import { notesOf, type Plotted, plot, type Size } from "../drawing/plot.ts";
import { type ChartSpec, legendOf, type Series } from "../drawing/series.ts";
import { between, matches } from "../drawing/tween.ts";
import { download, fileName } from "../share/files.ts";
import { toPng } from "../share/pictures.ts";
import type { Provenance, TableData } from "../share/tables.ts";
import { inputs, Part, type Rendered, when } from "./part.ts";
import { inputCell, numberCell, table } from "./table.ts";

/** How near a pointer has to be to a point, in pixels. */
const TIP_REACH = 40;
/** Long enough to bridge the frames of a slider's previews, and short enough to keep up with the hand. */
const GLIDE_MS = 110;
const FRAME_MS = 16;
/** A chart on a hidden slide has no size yet, and may be printed before it has. */
const UNSEEN_SIZE: Size = { width: 520, height: 260, fontSize: 12 };

function tableOf(spec: ChartSpec): TableData {
  const ranged = spec.series.some((series) => series.data.some((datum) => datum.high !== undefined));
  return {
    caption: spec.title,
    columns: ["Series", spec.x.label, spec.y.label, ...(ranged ? ["From", "To"] : [])],
    rows: spec.series.flatMap(({ name, data }) =>
      data.map(({ x, y, low, high }) => [
        name,
        inputCell(x),
        numberCell(y, 3),
        ...(ranged ? [numberCell(low, 3), numberCell(high, 3)] : []),
      ]),
    ),
  };
}

/** A chart with its legend, its table and its exports. */
class Chart extends Part {
  static override properties = inputs("spec", "provenance", "showTable", "size", "tip", "exportProblem");
  declare spec: ChartSpec;
  declare provenance: Provenance;
  declare showTable: boolean;
  /** That of the box which the style sheet gives the drawing. */
  size = UNSEEN_SIZE;
  declare tip?: Plotted["points"][number];
  declare exportProblem?: string;
  #plotted?: Plotted;
  #key = "";
  /** The spec, or a step on the way to it. */
  #shown?: ChartSpec;
  #glide?: { from: ChartSpec; start: number };
  #frame = 0;
  #observer = new ResizeObserver(([entry]) => {
    if (!entry?.contentRect.width) return;
    const { width, height } = entry.contentRect;
    // It is drawn for letters of one size, and then scaled. So on a slide its lines grow with them.
    const { fontSize } = UNSEEN_SIZE;
    const zoom = Number.parseFloat(getComputedStyle(entry.target).fontSize) / fontSize;
    this.size = { width: Math.round(width / zoom), height: Math.round(height / zoom), fontSize };
  });

  override connectedCallback(): void {
    super.connectedCallback();
    void this.updateComplete.then(() => this.#observer.observe(this.querySelector(".drawing") as Element));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#observer.disconnect();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("spec") && JSON.stringify(this.spec) !== this.#key) {
      const smooth = this.#shown && matches(this.#shown, this.spec) && !matchMedia("(prefers-reduced-motion)").matches;
      this.#key = JSON.stringify(this.spec);
      this.#glide = smooth ? { from: this.#shown as ChartSpec, start: performance.now() - FRAME_MS } : undefined;
      this.tip = undefined;
    } else if (!this.#glide && !changed.has("size")) return;
    const share = this.#glide && !document.hidden ? (performance.now() - this.#glide.start) / GLIDE_MS : 1;
    if (share >= 1) this.#glide = undefined;
    this.#shown = this.#glide ? between(this.#glide.from, this.spec, share) : this.spec;
    this.#plotted = plot(this.#shown, this.size);
    this.setAttribute("aria-busy", String(Boolean(this.#glide)));
    cancelAnimationFrame(this.#frame);
    if (this.#glide) this.#frame = requestAnimationFrame(() => this.requestUpdate());
  }

  #point(event: PointerEvent): void {
    const box = (event.currentTarget as Element).getBoundingClientRect();
    const zoom = box.width / this.size.width; // a slide may be scaled
    const distance = ({ x, y }: { x: number; y: number }): number =>
      Math.hypot(x - (event.clientX - box.left) / zoom, y - (event.clientY - box.top) / zoom);
    const nearest = least(this.#plotted?.points ?? [], distance);
    this.tip = nearest && distance(nearest) < TIP_REACH ? nearest : undefined;
  }

  #tip(): Rendered {
    if (!this.tip) return nothing;
    const { x, y, lines } = this.tip;
    const { width, height, fontSize } = this.size;
    const toLeft = x > width / 2;
    const top = y > height / 2 ? y - 3.2 * fontSize : y + 1.6 * fontSize;
    return html`<svg class="tip" viewBox="0 0 ${width} ${height}" aria-hidden="true" text-anchor=${toLeft ? "end" : "start"}>
      ${svg`<circle cx=${x} cy=${y} r="5"></circle>`}
      ${lines.map((line, i) => svg`<text x=${x + (toLeft ? -8 : 8)} y=${top + 1.2 * fontSize * i}>${line}</text>`)}</svg>`;
  }

  async #save(format: "svg" | "png"): Promise<void> {
    const { text } = figureOf({ spec: this.spec, provenance: this.provenance });
    this.exportProblem = undefined;
    try {
      const content = format === "svg" ? text : await toPng(text, this.provenance);
      download(`${fileName(this.spec.title)}.${format}`, content, "image/svg+xml");
    } catch {
      this.exportProblem =
        "The PNG could not be drawn: this page's policy may forbid images from data. Save the SVG instead.";
    }
  }

  override render(): TemplateResult {
    const leave = (): void => {
      this.tip = undefined;
    };
    const swatch = (series: Series): unknown =>
      unsafeHTML(tag("svg", { ...SWATCH, "aria-hidden": "true" }, swatchOf(series)).text);
    const toggle = (): void => {
      this.showTable = !this.showTable;
    };
    return html`<figure>
      <figcaption>${this.spec.title}</figcaption>
      <div class="drawing" @pointermove=${this.#point} @pointerdown=${this.#point} @pointerleave=${leave}>${unsafeHTML(this.#plotted?.svg.text)}${this.#tip()}</div>
      <div class="under">
        <ul class="legend">${legendOf(this.spec).map((series) => html`<li>${swatch(series)}${series.name}</li>`)}</ul>
        <div class="exports" role="group" aria-label="Export ${this.spec.title}">
          <button aria-expanded=${Boolean(this.showTable)} @click=${toggle}>Table</button>
          <button @click=${() => this.#save("svg")}>SVG</button>
          <button @click=${() => this.#save("png")}>PNG</button>
        </div>
      </div>
      ${notesOf(this.spec).map((note) => html`<p class="help">${note}</p>`)}
      ${when(this.exportProblem, () => html`<p class="problem" role="alert">${this.exportProblem}</p>`)}
      ${when(this.showTable, () => table(tableOf(this.spec), this.provenance))}
    </figure>`;
  }
}

customElements.define("ruin-chart", Chart);

export const chart = (spec: ChartSpec, provenance: Provenance): TemplateResult =>
  html`<ruin-chart .spec=${spec} .provenance=${provenance}></ruin-chart>`;
