import { html, type TemplateResult } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { api } from "../api.ts";
import { previewWork } from "../calculator/answering.ts";
import { LESSONS, type Lesson } from "../content/lessons.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { sketchOf } from "../drawing/sketch.ts";
import { capitalGrid } from "../model/grids.ts";
import { asScenario, capitalsOf } from "../model/json.ts";
import { Job } from "../ui/job.ts";
import { Part, when } from "../ui/part.ts";
import { capitalChart } from "../views/capital.ts";
import { drawnByDefault } from "../views/formula-series.ts";
import { pathsChart, ruinsOf } from "../views/ruins.ts";
import { totalsChart } from "../views/totals.ts";

const PICTURE_SECONDS = 4;

async function pictureOf({ scenario, view }: Lesson, signal: AbortSignal): Promise<ChartSpec> {
  if (view === "paths") return pathsChart(await ruinsOf({ scenario, options: {} }, signal), scenario);
  if (view === "totals") return totalsChart(await api.totals(asScenario(scenario), { signal }));
  const answer = await previewWork(
    scenario,
    {},
    capitalGrid(capitalsOf(scenario), 1),
    PICTURE_SECONDS,
  )(signal, () => {});
  const drawn = answer.formulas.filter((formula) => drawnByDefault(formula, answer.formulas));
  return capitalChart(
    answer,
    drawn.map(({ id }) => id),
    answer.curve,
  );
}

/** Each lesson's picture is computed once, when the gallery is first open. */
const sketches = new Map<Lesson, string>();

/** The lessons' cards. Choosing one sends a "lesson" event. */
class Gallery extends Part {
  #drawing = new Job<void>(this);

  protected override willUpdate(): void {
    void this.#drawing.start("all", async (signal, report) => {
      for (const lesson of LESSONS.filter((each) => !sketches.has(each))) {
        const spec = await pictureOf(lesson, signal);
        sketches.set(lesson, sketchOf(spec, 360, 110).text);
        report();
      }
    });
  }

  override render(): TemplateResult {
    return html`<div class="gallery" aria-busy=${this.#drawing.busy}>${LESSONS.map(
      (lesson) => html`<article class="card"><div class="picture">${unsafeHTML(sketches.get(lesson))}</div>
        <h2>${lesson.title}</h2><p>${lesson.text}</p>
        ${when(lesson.paper, () => html`<p class="help">${lesson.paper}</p>`)}
        <button aria-label="Open the example: ${lesson.title}" @click=${() => this.emit<Lesson>("lesson", lesson)}>Open the example</button></article>`,
    )}</div>`;
  }
}

customElements.define("ruin-gallery", Gallery);
