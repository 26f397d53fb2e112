import { html, type TemplateResult } from "lit";
import { loader } from "../runtime.ts";
import { download, fileName } from "../share/files.ts";
import { type LegendItem, toPng, toSvg } from "../share/pictures.ts";
import type { Provenance, TableData } from "../share/tables.ts";
import { inputs, Part, when } from "./part.ts";
import { type ChartSpec, strokeOf } from "./series.ts";
import { inputCell, numberCell, table } from "./table.ts";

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

function legendOf(spec: ChartSpec): (LegendItem & { symbol?: string })[] {
  const firsts = spec.series.filter((series, i) => spec.series.findIndex(({ name }) => name === series.name) === i);
  const symbols: Record<string, string> = { cross: "✕", mark: "◆", dots: "●" };
  return firsts.map((series) => ({
    name: series.name,
    ...strokeOf(series),
    thick: series.kind === "band",
    symbol: symbols[series.kind],
  }));
}

/** A chart with its legend, its table and its exports. */
class Chart extends Part {
  static override properties = inputs("spec", "provenance", "showTable", "width", "exportProblem");
  declare spec: ChartSpec;
  declare provenance: Provenance;
  declare showTable: boolean;
  declare width: number;
  declare exportProblem?: string;
  #svg?: SVGSVGElement;
  #drawn = "";
  #timer?: ReturnType<typeof setTimeout>;
  #observer = new ResizeObserver(([entry]) => {
    this.width = Math.round(entry?.contentRect.width ?? 0) || this.width;
  });

  override connectedCallback(): void {
    super.connectedCallback();
    this.#observer.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#observer.disconnect();
  }

  /** Draws after the text around it has been shown, and only the latest of several quick changes. */
  protected override updated(): void {
    const key = JSON.stringify([this.width, this.spec]);
    const outdated = Boolean(this.width) && key !== this.#drawn;
    this.setAttribute("aria-busy", String(outdated));
    clearTimeout(this.#timer);
    if (!outdated) return;
    this.#timer = setTimeout(async () => {
      const { draw } = await loader.load("plot");
      this.#svg = draw(this.spec, this.width);
      this.#drawn = key;
      this.requestUpdate();
    }, 20);
  }

  async #save(format: "svg" | "png"): Promise<void> {
    const { draw } = await loader.load("plot");
    const svg = toSvg(draw(this.spec, 720), this.spec.title, legendOf(this.spec), this.provenance);
    this.exportProblem = undefined;
    try {
      const content = format === "svg" ? svg : await toPng(svg, this.provenance);
      download(`${fileName(this.spec.title)}.${format}`, content, "image/svg+xml");
    } catch {
      this.exportProblem =
        "The PNG could not be drawn: this page's policy may forbid images from data. Save the SVG instead.";
    }
  }

  override render(): TemplateResult {
    const toggle = (): void => {
      this.showTable = !this.showTable;
    };
    return html`<figure>
      <figcaption>${this.spec.title}</figcaption>
      <div class="drawing">${this.#svg}</div>
      <div class="under">
        <ul class="legend">${legendOf(this.spec).map(
          (item) => html`<li><svg width="26" height="14" aria-hidden="true">
            <line x1="0" x2=${item.symbol ? 0 : 26} y1="7" y2="7" stroke=${item.colour} stroke-dasharray=${item.dash}
              stroke-width=${item.thick ? 10 : 2} stroke-opacity=${item.thick ? 0.3 : 1}></line>
            <text x="13" y="12" text-anchor="middle" fill=${item.symbol === "✕" ? "currentColor" : item.colour}>${item.symbol}</text>
          </svg>${item.name}</li>`,
        )}</ul>
        <div class="exports" role="group" aria-label="Export ${this.spec.title}">
          <button aria-expanded=${Boolean(this.showTable)} @click=${toggle}>Table</button>
          <button @click=${() => this.#save("svg")}>SVG</button>
          <button @click=${() => this.#save("png")}>PNG</button>
        </div>
      </div>
      ${when(this.exportProblem, () => html`<p class="problem" role="alert">${this.exportProblem}</p>`)}
      ${when(this.showTable, () => table(tableOf(this.spec), this.provenance))}
    </figure>`;
  }
}

customElements.define("ruin-chart", Chart);

export const chart = (spec: ChartSpec, provenance: Provenance): TemplateResult =>
  html`<ruin-chart .spec=${spec} .provenance=${provenance}></ruin-chart>`;
