import { figureOf } from "../drawing/figure.ts";
import { type Content, Markup, tag } from "../drawing/markup.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { count, percent, short } from "../model/format.ts";
import { eventName } from "../model/sentences.ts";
import { inOneText, statementOf } from "../model/statement.ts";
import { NONE } from "../reader/roles.ts";
import type { Solution } from "../ruin.ts";
import { cellText, type TableData } from "../share/tables.ts";
import style from "../styles/report.css";
import { type Answer, provenanceOf, WITHOUT_SCENARIO } from "../views/answer.ts";
import { diagnostics } from "./diagnostics.ts";
import { capitalTable, type Doubt, doubtInWords, premiumInWords } from "./doubt.ts";
import { comparison, HOW_TO_READ } from "./fits.ts";
import { ratesOf, yearCharts, yearTable } from "./history.ts";
import { claimsInWords, leftOutInWords } from "./preview.ts";
import { AS_THEY_ARE, cautionsOf, type Source } from "./source.ts";

/** A longer list in the scenario is only counted. */
const LONGEST_PRINTED_LIST = 200;

const paragraphs = (texts: string[], kind?: string): Content =>
  texts.filter(Boolean).map((text) => tag("p", { class: kind }, text));

const tableOf = ({ columns, rows }: TableData): Markup =>
  tag(
    "table",
    {},
    tag(
      "thead",
      {},
      tag(
        "tr",
        {},
        columns.map((column) => tag("th", {}, column)),
      ),
    ),
    rows.map((row) =>
      tag(
        "tr",
        {},
        row.map((cell) => tag("td", { class: typeof cell === "string" ? undefined : "number" }, cellText(cell))),
      ),
    ),
  );

const figures = (specs: ChartSpec[]): Markup =>
  tag(
    "div",
    { class: "figures" },
    specs.map((spec) => figureOf({ spec, provenance: WITHOUT_SCENARIO })),
  );

function choicesOf({ imported, fits, fit, basis, inflation }: Source): TableData {
  const orNone = (value: number): string => (value ? short(value, 7) : "none");
  const read = imported.decisions
    .filter(({ presumed, answer }) => !presumed || answer !== NONE)
    .map(({ text, choices, answer, presumed }) => [
      text,
      `${choices.find(({ value }) => value === answer)?.label ?? "not answered"}${presumed ? "" : " (asked)"}`,
    ]);
  const rows = [
    ...read,
    ["Years observed", short(fits.count / fits.rate)],
    ["Claim rate", ratesOf(fits).get(basis) ?? ""],
    [
      "Inflation a year",
      fits.restated
        ? `${percent(inflation)}, which leaves out ${count(fits.restated.leftOut)} claims below the restated threshold`
        : "none",
    ],
    ["Reporting threshold", orNone(fits.threshold)],
    ["Policy limit", fits.limit ? `${orNone(fits.limit)}, reached by ${count(fits.sample.censored)} claims` : "none"],
    ["Start of the tail", orNone(fits.splice)],
    ["Law", fit?.name ?? AS_THEY_ARE],
  ];
  return { caption: "Choices", columns: ["Matter", "Choice"], rows };
}

/** One page, without scripts: the result, and the data, the choices and the fits that it rests on. */
export function reportOf(source: Source, answer: Answer, solution: Solution, doubt: Doubt): string {
  const { name, imported, fits, fit } = source;
  const { release, seed } = provenanceOf(answer);
  const title = `The capital for ${name}`;
  const shortened = (_: string, value: unknown): unknown =>
    Array.isArray(value) && value.length > LONGEST_PRINTED_LIST ? `${value.length} values` : value;
  const result = `${eventName(answer.scenario)} falls to ${percent(solution.target)} with a capital of about ${short(solution.value, 3)}.`;
  const body = [
    tag("h1", {}, title),
    tag("p", { class: "result" }, result),
    paragraphs(doubtInWords(doubt, source, answer.scenario)),
    paragraphs([...solution.warnings, ...cautionsOf(source)], "warning"),
    tableOf(capitalTable(doubt, source)),
    paragraphs([premiumInWords(doubt)]),
    tag("h2", {}, "The data"),
    paragraphs([claimsInWords(imported), leftOutInWords(imported), ...imported.claims.notes]),
    fits.history ? [tableOf(yearTable(fits.history)), figures(yearCharts(fits.history, fits.rate))] : undefined,
    tag("h2", {}, "The choices"),
    tableOf(choicesOf(source)),
    tag("h2", {}, "The fits"),
    tableOf(comparison(fits)),
    paragraphs([HOW_TO_READ]),
    fit && figures(diagnostics(fits, fit)),
    tag("h2", {}, "The scenario"),
    paragraphs([inOneText(statementOf(answer.scenario, answer.options, answer.description))]),
    tag("code", {}, JSON.stringify(answer.scenario, shortened, 1)),
    paragraphs([`Ruin ${release}, seed ${seed}, ${new Date().toISOString().slice(0, 10)}.`]),
  ];
  const head = [
    new Markup('<meta charset="utf-8"><meta name="viewport" content="width=device-width">'),
    tag("title", {}, title),
    tag("style", {}, new Markup(style)),
  ];
  return `<!doctype html>${tag("html", { lang: "en" }, tag("head", {}, head), tag("body", {}, body)).text}\n`;
}
