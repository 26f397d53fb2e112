// From the document's choices to the claims, their fits, and a scenario's source. Each step is remembered.
import { api } from "../api.ts";
import { fileOf } from "../document/files.ts";
import type { ClaimChoices, RateBasis } from "../document/stored.ts";
import { type ClaimFile, openClaimFile } from "../reader/client.ts";
import type { Imported } from "../reader/reader.ts";
import { Remembered } from "../results/remembered.ts";
import type { FitOptions, Fits } from "../ruin.ts";
import { ranked } from "./fits.ts";
import { ratesOf } from "./history.ts";
import { observationOf } from "./observation.ts";
import { meanPayment, meanRate, OPENING_LOADING, type Source } from "./source.ts";

const FIT_SECONDS = 120;
/** The page needs those of the present choices, and those of the fitted ones. */
const MOST_KEPT = 2;

/** As the id of a fit, the claims as they are. */
export const UNFITTED = "as they are";

const readings = new Remembered<Imported>(MOST_KEPT);
const fittings = new Remembered<Fits>(MOST_KEPT);
const readers = new Map<string, Promise<ClaimFile>>();

function closeReader(key: string): void {
  readers.get(key)?.then(
    (reader) => reader.close(),
    () => {},
  );
  readers.delete(key);
}

export function forgetDerived(): void {
  for (const key of [...readers.keys()]) closeReader(key);
  readings.clear();
  fittings.clear();
}

async function readerOf({ file }: ClaimChoices): Promise<ClaimFile> {
  const content = await fileOf(file);
  if (!content) throw new Error("This tab no longer has the file. Choose it again, and your answers still hold.");
  const reader = readers.get(file) ?? openClaimFile(content);
  readers.delete(file);
  readers.set(file, reader);
  for (const old of [...readers.keys()].slice(0, -MOST_KEPT)) closeReader(old);
  reader.catch(() => readers.delete(file));
  return reader;
}

export const readingInputs = ({ file, answers = {} }: ClaimChoices): unknown => [file, answers];

export const readingOf = (choices: ClaimChoices, signal: AbortSignal): Promise<Imported> =>
  readings.ask(readingInputs(choices), signal, async () => (await readerOf(choices)).forPage(choices.answers ?? {}));

/** A rate that was typed takes the place of the years. */
export const yearsOf = ({ typed = {} }: ClaimChoices, { claims }: Imported): number | undefined =>
  typed.rate && !claims.period ? claims.amounts.length / typed.rate : typed.years || (claims.years ?? undefined);

export function fitInputs(choices: ClaimChoices): unknown {
  const { premium: _, ...typed } = choices.typed ?? {};
  return [readingInputs(choices), Object.entries(typed).sort()];
}

export function fitsOf(choices: ClaimChoices, signal: AbortSignal): Promise<Fits> {
  return fittings.ask(fitInputs(choices), signal, async (signal) => {
    const imported = await readingOf(choices, signal);
    const [{ claims }, { threshold = "detect", limit = "detect", splice, inflation }] = [imported, choices.typed ?? {}];
    const options: FitOptions = { threshold, limit, splice, years: yearsOf(choices, imported) };
    if (claims.period) options.inflation = inflation;
    return api.fit(claims.amounts, { ...options, ...observationOf(claims), signal, maxSeconds: FIT_SECONDS });
  });
}

export const basisOf = ({ basis }: ClaimChoices, fits: Fits): RateBasis =>
  basis && ratesOf(fits).has(basis) ? basis : "average";

/** A loading on the claims as they were, for a distribution that has no mean to charge it on. */
export function premiumOf(choices: ClaimChoices, fits: Fits): number {
  const usual = (1 + OPENING_LOADING) * meanRate(fits, basisOf(choices, fits)) * fits.sample.mean;
  return choices.typed?.premium || Number(usual.toPrecision(3));
}

export async function sourceOf(choices: ClaimChoices, signal: AbortSignal): Promise<Source> {
  const [imported, fits] = await Promise.all([readingOf(choices, signal), fitsOf(choices, signal)]);
  const fit =
    choices.fit === UNFITTED ? undefined : (ranked(fits).find(({ id }) => id === choices.fit) ?? ranked(fits)[0]);
  const premium = fit && meanPayment(fit) === null ? premiumOf(choices, fits) : undefined;
  return { choices, imported, fits, fit, basis: basisOf(choices, fits), premium };
}
