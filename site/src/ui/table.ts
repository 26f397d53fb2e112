import { html, nothing, type TemplateResult } from "lit";
import { count } from "../model/format.ts";
import { download, fileName } from "../share/files.ts";
import { type Cell, cellText, isMarked, type Provenance, type TableData, toCsv, toLatex } from "../share/tables.ts";
import { when } from "./part.ts";

const MOST_SHOWN = 300;
/** With more columns, each row becomes a block on a phone. */
const MOST_NARROW_COLUMNS = 3;

export function table(data: TableData, provenance: Provenance): TemplateResult {
  const name = fileName(data.caption);
  const side = (i: number): string => (data.rows.some((row) => typeof row[i] === "object") ? "number" : "");
  const stacks = data.columns.length > MOST_NARROW_COLUMNS;
  const sides = data.columns.map((_, i) => side(i));
  const content = (each: Cell): unknown =>
    isMarked(each)
      ? html`<mark><span role="img" aria-label="differs:">≠</span> ${cellText(each)}</mark>`
      : cellText(each);
  const cell = (each: Cell, i: number): TemplateResult =>
    html`<td class=${sides[i] ?? ""} data-label=${stacks && each !== "" ? (data.columns[i] ?? "") : nothing}>${content(each)}</td>`;
  return html`<div class="scroller ${stacks ? "stacks" : ""}" tabindex="0" role="group" aria-label=${data.caption}><table>
      <caption class="unseen">${data.caption}</caption>
      <thead><tr>${data.columns.map((column, i) => html`<th scope="col" class=${sides[i] ?? ""}>${column}</th>`)}</tr></thead>
      <tbody>${data.rows.slice(0, MOST_SHOWN).map((row) => html`<tr>${row.map(cell)}</tr>`)}</tbody>
    </table></div>
    <div class="exports" role="group" aria-label="Export ${data.caption}">
      ${when(data.rows.length > MOST_SHOWN, () => html`<span>The first ${MOST_SHOWN} of ${count(data.rows.length)} rows.</span>`)}
      <button @click=${() => download(`${name}.csv`, toCsv(data, provenance), "text/csv")}>CSV</button>
      <button @click=${() => download(`${name}.tex`, toLatex(data, provenance))}>LaTeX</button>
    </div>${data.notes?.map((note) => html`<p class="help">${note}</p>`)}`;
}
