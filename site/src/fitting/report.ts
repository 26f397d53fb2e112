import { figureOf } from "../drawing/figure.ts";
import { type Content, Markup, tag } from "../drawing/markup.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { count, quoted, quotedPercent, short } from "../model/format.ts";
import { valueAt } from "../model/json.ts";
import { eventName } from "../model/sentences.ts";
import { inOneText, statementOf } from "../model/statement.ts";
import { NONE } from "../reader/roles.ts";
import { type Model, provenanceOf, WITHOUT_SCENARIO } from "../results/answer.ts";
import { keyOf } from "../results/work.ts";
import type { Solution } from "../ruin.ts";
import { cellText, type TableData } from "../share/tables.ts";
import style from "../styles/report.css";
import { diagnostics } from "./diagnostics.ts";
import { comparison, HOW_TO_READ } from "./fits.ts";
import { ratesOf, yearCharts, yearTable } from "./history.ts";
import { type CapitalRange, capitalTable, pricesInWords, rangeInWords } from "./range.ts";
import { AS_THEY_ARE, arrivalsOf, cautionsOf, lawOf, type Source } from "./source.ts";
import { claimsInWords, leftOutInWords } from "./words.ts";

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

/** The rate and the limit may have been changed in the calculator since the fit. The capital rests on those of the scenario. */
function usedInWords(source: Source, { scenario, description }: Model): { rate: string; limit: string } {
  const { fits, basis } = source;
  const fitted = {
    rate: ratesOf(fits).get(basis) ?? "",
    limit: fits.limit ? `${quoted(fits.limit)}, reached by ${count(fits.sample.censored)} claims` : "none",
  };
  const changed = (used: string, ofFit: string): string => `${used}, as set in the calculator. The fit had: ${ofFit}`;
  const [rate, limit] = [description.alike.arrivals?.poisson?.rate, valueAt(scenario, "claims.limit")];
  const sameRate = keyOf(scenario.arrivals) === keyOf(arrivalsOf(source));
  return {
    rate: sameRate
      ? fitted.rate
      : changed(rate ? `${quoted(Number(rate))} a year on average` : "That of the scenario below", fitted.rate),
    limit:
      limit === lawOf(source, source.fit).limit
        ? fitted.limit
        : changed(limit ? quoted(Number(limit)) : "None", fitted.limit),
  };
}

function choicesOf(source: Source, answer: Model): TableData {
  const [{ imported, fits, fit, choices }, used] = [source, usedInWords(source, answer)];
  const orNone = (value: number): string => (value ? quoted(value) : "none");
  const read = imported.decisions
    .filter(({ presumed, answer }) => !presumed || answer !== NONE)
    .map(({ text, choices, answer, presumed }) => [
      text,
      `${choices.find(({ value }) => value === answer)?.label ?? "not answered"}${presumed ? "" : " (asked)"}`,
    ]);
  const rows = [
    ...read,
    ["Years observed", short(fits.count / fits.rate)],
    ["Claim rate", used.rate],
    [
      "Inflation a year",
      fits.restated
        ? `${quotedPercent(choices.typed?.inflation ?? 0)}, which leaves out ${count(fits.restated.leftOut)} claims below the restated threshold`
        : "none",
    ],
    ["Reporting threshold", orNone(fits.threshold)],
    ["Policy limit", used.limit],
    ["Start of the tail", orNone(fits.splice)],
    ["Distribution", fit?.name ?? AS_THEY_ARE],
  ];
  return { caption: "Choices", columns: ["Matter", "Choice"], rows };
}

/** One page, without scripts: the result, and the data, the choices and the fits that it rests on. */
export function reportOf(source: Source, answer: Model, solution: Solution, range: CapitalRange): string {
  const { choices, imported, fits, fit } = source;
  const { release, seed } = provenanceOf(answer);
  const title = `The capital for ${choices.name}`;
  const shortened = (_: string, value: unknown): unknown =>
    Array.isArray(value) && value.length > LONGEST_PRINTED_LIST ? `${value.length} values` : value;
  const result = `${eventName(answer.scenario)} falls to ${quotedPercent(solution.target)} with a capital of about ${short(solution.value, 3)}.`;
  const body = [
    tag("h1", {}, title),
    tag("p", { class: "result" }, result),
    paragraphs(rangeInWords(range, source, answer.scenario)),
    paragraphs([...solution.warnings, ...cautionsOf(source)], "warning"),
    tableOf(capitalTable(range, source)),
    paragraphs([pricesInWords(range)]),
    tag("h2", {}, "The data"),
    paragraphs([claimsInWords(imported), leftOutInWords(imported), ...imported.claims.notes]),
    fits.history ? [tableOf(yearTable(fits.history)), figures(yearCharts(fits.history, fits.rate))] : undefined,
    tag("h2", {}, "The choices"),
    tableOf(choicesOf(source, answer)),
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
