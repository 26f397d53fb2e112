import { html, type TemplateResult } from "lit";
import { catalogue } from "../model/catalogue.ts";
import { count, short } from "../model/format.ts";
import { select, warnings, when } from "../ui/part.ts";
import { table } from "../ui/table.ts";
import type { Choices, Question } from "./extract.ts";
import type { Imported } from "./reader.ts";

type Choose = (change: Choices, afresh?: boolean) => void;

function question({ key, text, answers }: Question, choices: Choices, choose: Choose): TemplateResult {
  return html`<fieldset class=${choices[key] ? "question" : "question open"}><legend>${text}</legend>${answers.map(
    ({ value, label }) => html`<label class="check"><input type="radio" name=${key} .checked=${choices[key] === value}
      @change=${() => choose({ [key]: value }, key === "comma")}>${label}</label>`,
  )}</fieldset>`;
}

function leftOut({ leftOut: rows, leftOutCounts }: Imported): TemplateResult {
  const counts = Object.entries(leftOutCounts);
  const total = counts.reduce((sum, [, n]) => sum + n, 0);
  if (total === 0) return html`<p class="help">No row was left out.</p>`;
  const data = {
    caption: "Rows left out",
    columns: ["Row", "Why", "Contents"],
    rows: rows.map(({ row, reason, text }) => [{ value: row, text: count(row) }, reason, text]),
  };
  return html`<details class="left-out"><summary>Rows left out: ${count(total)} (${counts.map(([reason, n]) => `${reason}: ${count(n)}`).join(", ")})</summary>
    ${when(total > rows.length, () => html`<p class="help">The first ${count(rows.length)} are listed.</p>`)}
    ${table(data, { release: catalogue.release, seed: 1 })}</details>`;
}

/** How a file was read, with every guess open to change. */
export function preview(imported: Imported, choose: Choose): TemplateResult {
  const { layout, choices, span, sheets } = imported;
  const columns = layout.names.map((name, i): [string, string] => [String(i), name]);
  const role = (i: number): string => (i === layout.amount || i === layout.date ? "chosen" : "");
  const settled = imported.questions.every(({ key }) => key === "order" || choices[key]);
  return html`<div class="controls">
      ${when(sheets.length > 1, () =>
        select(
          "Sheet",
          sheets.map((name, i) => [String(i), name]),
          String(choices.sheet),
          (i) => choose({ sheet: Number(i) }, true),
        ),
      )}
      ${select("Amounts", columns, String(layout.amount), (i) => choose({ amount: Number(i), mark: undefined }))}
      ${select("Dates", [["-1", "None"], ...columns], String(layout.date), (i) => choose({ date: Number(i), order: undefined }))}
    </div>
    <div class="scroller" tabindex="0" role="group" aria-label="The first rows"><table>
      <thead><tr>${layout.names.map((name, i) => html`<th scope="col" class=${role(i)}>${name}</th>`)}</tr></thead>
      <tbody>${imported.preview.map((row) => html`<tr>${layout.names.map((_, i) => html`<td class=${role(i)}>${row[i]?.slice(0, 60)}</td>`)}</tr>`)}</tbody>
    </table></div>
    ${imported.questions.map((each) => question(each, choices, choose))}
    ${when(
      settled,
      () => html`<p role="status"><b>${count(imported.count)} claims</b>${span ? `, from ${span.from} to ${span.to}: ${short(span.years, 3)} years` : ""}.</p>
        ${warnings(imported.notes)}${leftOut(imported)}`,
    )}`;
}
