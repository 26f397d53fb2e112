import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { buffer } from "node:stream/consumers";
import { api, call } from "../api.ts";
import { type Figure, figureOf, SHAPES } from "../drawing/figure.ts";
import { toPdf } from "../drawing/pdf.ts";
import type { Size } from "../drawing/plot.ts";
import { elementSnippet } from "../embed/snippets.ts";
import { stillOf } from "../embed/still.ts";
import { failure } from "../engine/failure.ts";
import { catalogue } from "../model/catalogue.ts";
import type { JsonObject } from "../model/json.ts";
import type { Claims, RuinError } from "../ruin.ts";
import { toFragment } from "../share/link.ts";
import { type Cell, toCsv } from "../share/tables.ts";
import { decodeText } from "../share/text.ts";
import { provenanceOf, WITHOUT_SCENARIO } from "../views/answer.ts";
import { camelCase, parseArguments } from "./arguments.ts";
import { readBlock, scenarioIn } from "./block.ts";
import { withProgress } from "./progress.ts";
import { type Asked, type Call, REPORTS, type Report } from "./reports.ts";
import USAGE from "./usage.txt";

const NAME = "ruin-calculator";
const EXIT = { failed: 1, badInput: 2 };
/** Only Ctrl-C cancels, and that ends the process. */
const { signal } = new AbortController();

const warn = (text: string): void => void process.stderr.write(`${NAME}: ${text}\n`);

async function bytesOf(path: string): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await (path === "-" ? buffer(process.stdin) : readFile(path)));
  } catch (error) {
    throw failure("invalid", `cannot be read (${(error as NodeJS.ErrnoException).code}).`, path);
  }
}

async function claimsIn(path: string, answers: unknown): Promise<Claims> {
  const claims = await api.readClaims(new Blob([await bytesOf(path)]), { answers: answers as Record<string, string> });
  const [question] = claims.questions;
  if (question) {
    const choices = question.choices.map(
      ({ value, label }) => `\n  --answer ${JSON.stringify(`${question.key}=${value}`)}  ${label}`,
    );
    throw failure("invalid", question.text + choices.join(""), `answers.${question.key}`);
  }
  claims.notes.forEach(warn);
  if (claims.leftOut.length > 0) warn(`Rows left out: ${claims.leftOut.length}. read-claims lists them.`);
  return claims;
}

async function resultOf(name: Call, path: string, { answers, ...options }: JsonObject): Promise<[object, Asked]> {
  if (name === "readClaims" || name === "fit") {
    const claims = await claimsIn(path, answers);
    const asked = { scenario: {}, options, signal };
    const [unknown] = Object.keys(options);
    if (name === "readClaims" && unknown) throw failure("invalid", "is not an option of read-claims.", unknown);
    if (name === "readClaims") return [claims, asked];
    const { amounts, claimYears, period } = claims;
    const guesses = { threshold: "detect", limit: "detect", ...(period && { claimYears, period }) };
    return [
      await withProgress(() => call<object>(name, { claims: amounts }, { ...guesses, ...options } as object)),
      asked,
    ];
  }
  const scenario = scenarioIn(decodeText(await bytesOf(path)));
  const claims =
    typeof options.claims === "string" ? { claims: (await claimsIn(options.claims, answers)).amounts } : {};
  const result = await withProgress((report) =>
    call<{ progress: number }>(name, scenario, {
      ...options,
      ...claims,
      onProgress: ({ progress }) => report(progress),
    }),
  );
  return [result, { scenario, options, signal }];
}

function csvOf(rows: object[], asked: Asked): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const cellOf = (value: unknown): Cell => {
    if (typeof value === "number") return { value, text: "" };
    return typeof value === "string" ? value : value === null || value === undefined ? "" : JSON.stringify(value);
  };
  const cells = rows.map((row) => columns.map((column) => cellOf((row as JsonObject)[column])));
  const provenance = asked.scenario.model ? provenanceOf(asked) : WITHOUT_SCENARIO;
  // The byte-order mark is for spreadsheets, and would stick to a script's first column name.
  return toCsv({ caption: "", columns, rows: cells }, provenance).slice(1);
}

const PICTURES: Record<string, (figure: Figure, size: Size) => string> = {
  svg: (figure, size) => figureOf(figure, size).text,
  pdf: (figure, size) => toPdf(figureOf(figure, size)),
};

function checkFormat(format: string, formats: string[]): void {
  if (!formats.includes(format)) throw failure("invalid", `must be one of ${formats.join(", ")} here.`, "format");
}

async function embed(
  path: string,
  format = "html",
  size: Size,
  { script, url = "ruin.html", ...flags }: JsonObject,
): Promise<string> {
  checkFormat(format, ["html", "link", ...Object.keys(PICTURES)]);
  const stored = readBlock(decodeText(await bytesOf(path)), flags);
  if (format === "link") {
    await call("describe", stored.scenario, stored.options);
    // A reader of paper gets the whole page, unless it is an exercise.
    const fragment = toFragment(stored.reveal ? stored : { scenario: stored.scenario, options: stored.options });
    if (!fragment) throw failure("limit", "This scenario is too large for a link.");
    return `${url}${fragment}`;
  }
  const still = await withProgress((report) => stillOf(stored, signal, ({ result }) => report(result.progress)));
  return PICTURES[format]?.(still, size) ?? elementSnippet(stored, still, size, String(script ?? "ruin.js"));
}

async function answer(name: Call, path: string, format = "json", size: Size, flags: JsonObject): Promise<string> {
  const { rows, figure } = REPORTS[name] as Report<object>;
  checkFormat(format, ["json", "csv", ...(figure ? Object.keys(PICTURES) : [])]);
  const [result, asked] = await resultOf(name, path, flags);
  (result as { warnings?: string[] }).warnings?.forEach(warn);
  const picture = PICTURES[format];
  if (picture && figure) return picture(await withProgress(async () => figure(result, asked)), size);
  return format === "csv" ? csvOf(rows(result, asked), asked) : JSON.stringify(result, null, 2);
}

async function carryOut(words: string[]): Promise<void> {
  const { positionals, flags } = parseArguments(words);
  const {
    help,
    version,
    output,
    slide,
    format = /\.(json|csv|svg|pdf|html)$/.exec(String(output))?.[1],
    ...rest
  } = flags;
  if (help || version) return void process.stdout.write(help ? USAGE : `${catalogue.release}\n`);
  const [given = "", path, extra] = positionals;
  const name = camelCase(given);
  if (name !== "embed" && !Object.hasOwn(REPORTS, name))
    throw failure("invalid", `${given ? `There is no call named "${given}".` : "Name a call."}\n\n${USAGE}`);
  if (!path || extra) throw failure("invalid", `${given} takes one file, or - for standard input.`);
  const task = [path, format as string | undefined, SHAPES[slide ? "slide" : "page"], rest] as const;
  const text = (await (name === "embed" ? embed(...task) : answer(name as Call, ...task))).replace(/(?<!\n)$/, "\n");
  if (!output) return void process.stdout.write(text);
  await mkdir(dirname(String(output)), { recursive: true });
  await writeFile(String(output), text);
}

export async function main(): Promise<void> {
  // A reader such as head may leave early.
  process.stdout.on("error", ({ code }: NodeJS.ErrnoException) => process.exit(code === "EPIPE" ? 0 : EXIT.failed));
  try {
    await carryOut(process.argv.slice(2));
  } catch (error) {
    const { message, code } = error as RuinError;
    warn(message);
    process.exitCode = code === "invalid" ? EXIT.badInput : EXIT.failed;
  }
}
