import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { call } from "../api.ts";
import { toFragment } from "../document/link.ts";
import { SHAPES } from "../drawing/figure.ts";
import type { Size } from "../drawing/plot.ts";
import { elementSnippet } from "../embed/snippets.ts";
import { stillOf } from "../embed/still.ts";
import { failure } from "../engine/failure.ts";
import { observationOf } from "../fitting/observation.ts";
import { catalogue } from "../model/catalogue.ts";
import type { JsonObject } from "../model/json.ts";
import type { RuinError } from "../ruin.ts";
import { camelCase, parseArguments } from "./arguments.ts";
import { checkAgainstScenario, documentIn, readBlock } from "./block.ts";
import { checkFormat, csvOf, PICTURES } from "./formats.ts";
import { claimsIn, textOf } from "./inputs.ts";
import { type Asked, type Call, REPORTS, type Report } from "./reports.ts";
import { warn, withProgress } from "./terminal.ts";
import USAGE from "./usage.txt";

/** These name a format, though not all are ones that it writes. */
const ENDING = /\.(json|csv|svg|pdf|html|png|jpe?g|eps|tex|xlsx)$/;
const EXIT = { failed: 1, badInput: 2 };
/** Only Ctrl-C cancels, and that ends the process. */
const { signal } = new AbortController();

async function resultOf(name: Call, path: string, { answers, ...flags }: JsonObject): Promise<[object, Asked]> {
  if (name === "readClaims" || name === "fit") {
    const options = flags;
    const claims = await claimsIn(path, answers);
    const asked = { scenario: {}, options, signal };
    const [unknown] = Object.keys(options);
    if (name === "readClaims" && unknown) throw failure("invalid", "is not an option of read-claims.", unknown);
    if (name === "readClaims") return [claims, asked];
    const { amounts, period } = claims;
    const needsDates = ["inflation", "period"].find((key) => options[key]);
    if (needsDates && !period && !options.claimYears)
      throw failure("invalid", "needs a column of dates or years, and none was read from this file.", needsDates);
    const guesses = { threshold: "detect", limit: "detect", ...observationOf(claims) };
    return [
      await withProgress(() => call<object>(name, { claims: amounts }, { ...guesses, ...options } as object)),
      asked,
    ];
  }
  const { scenario, options: saved, target } = documentIn(await textOf(path));
  const options: JsonObject = { ...saved, ...(name === "solve" && target && { target }), ...flags };
  const read = typeof options.claims === "string" ? await claimsIn(options.claims, answers) : undefined;
  const claims = read && { ...observationOf(read), claims: read.amounts };
  const result = await withProgress((report) =>
    call<{ progress: number }>(name, scenario, {
      ...options,
      ...claims,
      onProgress: ({ progress }) => report(progress),
    }),
  );
  return [result, { scenario, options, signal }];
}

async function embed(
  path: string,
  format = "html",
  size: Size,
  { script, url = "ruin.html", ...flags }: JsonObject,
): Promise<string> {
  checkFormat(format, ["html", "link", ...Object.keys(PICTURES)]);
  const stored = readBlock(await textOf(path), flags);
  await call("describe", stored.scenario, stored.options);
  checkAgainstScenario(stored);
  if (format === "link") {
    const { scenario, options, view, settings, pinned, target } = stored;
    // A reader of paper gets the whole page, unless it is an exercise.
    const fragment = toFragment(stored.reveal ? stored : { scenario, options, view, settings, pinned, target });
    if (!fragment) throw failure("limit", "This scenario is too large for a link.");
    return `${url}${fragment}`;
  }
  const still = await withProgress((report) => stillOf(stored, signal, ({ result }) => report(result?.progress ?? 0)));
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
  const { help, version, output, slide, format = ENDING.exec(String(output))?.[1], ...rest } = flags;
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
    process.exitCode = ["invalid", "unsupported", "limit"].includes(code) ? EXIT.badInput : EXIT.failed;
  }
}
