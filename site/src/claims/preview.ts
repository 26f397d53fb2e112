import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { claimsInWords, leftOutInWords } from "../fitting/words.ts";
import { count } from "../model/format.ts";
import type { Answers, Decision } from "../reader/inquiry.ts";
import type { Imported } from "../reader/reader.ts";
import { isRole } from "../reader/roles.ts";
import { WITHOUT_SCENARIO } from "../results/answer.ts";
import { select, warnings, when } from "../ui/part.ts";
import { table } from "../ui/table.ts";
import { roleMenu, roleOf } from "./roles.ts";

type Choose = (answers: Answers) => void;

function question({ key, text, choices, answer }: Decision, choose: Choose): TemplateResult {
  return html`<fieldset class=${answer === undefined ? "question open" : "question"}><legend>${text}</legend>${choices.map(
    ({ value, label }) => html`<label class="check"><input type="radio" name=${key} .checked=${live(answer === value)}
      @change=${() => choose({ [key]: value })}>${label}</label>`,
  )}</fieldset>`;
}

function leftOut(imported: Imported): TemplateResult {
  const rows = imported.claims.leftOut;
  if (rows.length === 0) return html`<p class="help">${leftOutInWords(imported)}</p>`;
  const inSheets = rows.some(({ sheet }) => sheet);
  const data = {
    caption: "Rows left out",
    columns: [...(inSheets ? ["Sheet"] : []), "Row", "Why", "Contents"],
    rows: rows.map(({ row, sheet, reason, text }) => [
      ...(inSheets ? [sheet] : []),
      { value: row, text: count(row) },
      reason,
      text,
    ]),
  };
  const total = Object.values(imported.leftOutCounts).reduce((sum, n) => sum + n, 0);
  return html`<details class="left-out"><summary>${leftOutInWords(imported)}</summary>
    ${when(total > rows.length, () => html`<p class="help">The first ${count(rows.length)} are listed.</p>`)}
    ${table(data, WITHOUT_SCENARIO)}</details>`;
}

function firstRows({ names, rows, roles }: NonNullable<Imported["preview"]>, choose: Choose): TemplateResult {
  const style = (column: number): string => (roleOf(roles, column) ? "chosen" : "");
  return html`<div class="scroller" tabindex="0" role="group" aria-label="The first rows"><table class="preview">
    <thead><tr>${names.map((name, i) => html`<th scope="col" class=${style(i)}>${name}</th>`)}</tr></thead>
    <tbody><tr>${names.map((_, i) => html`<td class=${style(i)}>${roleMenu(names, roles, i, choose)}</td>`)}</tr>
      ${rows.map((row) => html`<tr>${names.map((_, i) => html`<td class=${style(i)}>${row[i]?.slice(0, 60)}</td>`)}</tr>`)}</tbody>
  </table></div>`;
}

/** How a file was read, with every guess open to change. An answer shows at once, while the file is read again. */
export function preview(imported: Imported, answers: Answers, choose: Choose): TemplateResult {
  const { claims, preview: first, problem } = imported;
  const decisions = imported.decisions.map((each) => ({ ...each, answer: answers[each.key] ?? each.answer }));
  const menu = ({ key, text, choices, answer }: Decision): TemplateResult =>
    select(
      text,
      choices.map(({ value, label }) => [value, label]),
      answer ?? "",
      (value) => choose({ [key]: value }),
    );
  const counted = !problem && (claims.amounts.length > 0 || claims.questions.length === 0);
  return html`<div class="controls">${decisions.filter(({ key, presumed }) => presumed && !isRole(key)).map(menu)}</div>
    ${first ? firstRows(first, choose) : ""}
    ${when(problem, () => html`<p class="problem" role="alert">${problem} Change the separator or the header, or give a column its use.</p>`)}
    ${decisions.filter(({ presumed }) => !presumed).map((each) => question(each, choose))}
    ${when(counted, () => html`<p role="status"><b>${claimsInWords(imported)}</b></p>${warnings(claims.notes)}${leftOut(imported)}`)}`;
}
