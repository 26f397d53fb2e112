import { html, type TemplateResult } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { LESSONS, type Lesson } from "../content/lessons.ts";
import { sketchOf } from "../drawing/sketch.ts";
import { pictureOf } from "../embed/still.ts";
import { answerOf } from "../results/answering.ts";
import type { Work } from "../results/work.ts";
import { Job } from "../ui/job.ts";
import { Part, when } from "../ui/part.ts";

/** A small picture shows no more. */
const ROUGHLY = { relativeError: 0.1, maxSeconds: 1 };

/** Each lesson's picture is computed once, when the gallery is first open. */
const sketches = new Map<Lesson, string>();

/** The lessons' cards. Choosing one sends a "lesson" event. */
class Gallery extends Part {
  #drawing = new Job<void>(this);

  protected override willUpdate(): void {
    const work: Work<void> = async (signal, report) => {
      const waiting = LESSONS.filter((each) => !sketches.has(each));
      const draw = async (): Promise<void> => {
        for (let lesson = waiting.shift(); lesson; lesson = waiting.shift()) {
          const { scenario, view: views = "", settings } = lesson;
          const answer = await answerOf({ scenario, options: ROUGHLY }, signal);
          const { chart } = await pictureOf(answer, { scenario, views, settings }, signal);
          sketches.set(lesson, chart ? sketchOf(chart, 360, 110).text : "");
          report();
        }
      };
      // Two at a time, so that a slow one does not hold up the rest.
      await Promise.all([draw(), draw()]);
    };
    this.#drawing.ask({ inputs: "all", work });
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
