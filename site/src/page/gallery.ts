import { html, type TemplateResult } from "lit";
import { LESSONS, type Lesson } from "../content/lessons.ts";
import { when } from "../ui/part.ts";

export function gallery(open: (lesson: Lesson) => void): TemplateResult {
  return html`<div class="gallery">${LESSONS.map(
    (lesson) => html`<article class="card"><h2>${lesson.title}</h2><p>${lesson.text}</p>
      ${when(lesson.paper, () => html`<p class="help">${lesson.paper}</p>`)}
      <button aria-label="Open the example: ${lesson.title}" @click=${() => open(lesson)}>Open the example</button></article>`,
  )}</div>`;
}
