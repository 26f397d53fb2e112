// A scenario in words, so that nothing that is switched on goes unseen.
import { type Description, entryOf, isUndiscounted, paramsOf, roundedJson, tableNamed } from "./catalogue.ts";
import { plural, quoted, quotedPercent, short } from "./format.ts";
import { isObject, type Json, type JsonObject, joinPath, OPTIONS, treatiesOf } from "./json.ts";

/** Something beyond the plainest model of its kind, with the edit that takes it away. */
export interface Extra {
  text: string;
  path: string;
  value?: Json;
}

export interface Statement {
  sentence: string;
  extras: Extra[];
}

/** The first letter of a law's title, unless that begins with someone's name. */
const COMMON_INITIAL = /^(?!Weibull|Pareto|Burr|Peter|Poisson)./;
const LONGEST_SPOKEN_LIST = 16;
/** In discrete time a shift is no extra: it is how the premium is given. */
const SHIFTED_IN_SENTENCE = ["loss", "discount"];

const amount = (value: Json | undefined): string => quoted(Number(value));

export const listed = (items: string[]): string => new Intl.ListFormat("en-GB").format(items);

/** The one law of a mixture whose parts differ only in their deductibles, limits and the like, as a book of policies does. */
function underPolicies(law: JsonObject): JsonObject | undefined {
  const terms = tableNamed("law").common.map(({ key }) => key);
  const bare = (law.law === "mixture" ? (law.of as JsonObject[]) : []).map((part) =>
    JSON.stringify(Object.fromEntries(Object.entries(part).filter(([key]) => !terms.includes(key)))),
  );
  return bare.length > 1 && new Set(bare).size === 1 ? JSON.parse(bare[0] as string) : undefined;
}

function lawInWords(law: JsonObject, path: string, description: Description, isPart = false): string {
  const table = tableNamed("law");
  const title = entryOf(table, law)?.title ?? "";
  const inner = (part: Json | undefined, at: string): string =>
    `(${lawInWords(part as JsonObject, joinPath(path, at), description, true)})`;
  const given = paramsOf(table, law).flatMap((param) => {
    const { key } = param;
    const value = law[key];
    if (table.common.includes(param)) return [];
    if (param.kind === "nested") return `${key} ${inner(value, key)}`;
    if (param.kind === "several")
      return `parts ${listed((value as Json[]).map((part, i) => inner(part, joinPath(key, i))))}`;
    const values = [value].flat(2) as Json[];
    if (values.length > LONGEST_SPOKEN_LIST) return `${short(values.length, 7)} ${key}`;
    if (param.kind === "matrix")
      return `${key} ${(value as number[][]).map((row) => `(${row.map(amount).join(", ")})`).join(", ")}`;
    return `${key === "sd" ? "standard deviation" : key} ${values.map(amount).join(", ")}`;
  });
  const [only, ...others] = (law.values ?? []) as number[];
  if (only !== undefined && others.length === 0 && table.common.every(({ key }) => !law[key]))
    return `always ${amount(only)}`;
  const { mean } = description.laws[path]?.moments ?? {};
  const meanShown = law.mean !== undefined && table.common.every(({ key }) => !law[key]);
  const inAll = mean === undefined ? "an infinite mean" : `a mean of ${short(mean)}`;
  const shift = law.shift && SHIFTED_IN_SENTENCE.includes(path) ? `, shifted by ${amount(law.shift)}` : "";
  const shared = underPolicies(law);
  const words = shared
    ? `${lawInWords(shared, path, description, true)}, under ${(law.of as Json[]).length} sets of policy terms`
    : `${title.replace(COMMON_INITIAL, (letter) => letter.toLowerCase())} with ${listed(given)}`;
  return `${words}${shift}${meanShown || isPart ? "" : ` (in all, ${inAll})`}`;
}

/** The thresholds, limits, deductibles, factors and shifts of a law and of its parts. */
function cutsOf(law: Json | undefined, path: string, noun: string): Extra[] {
  if (!isObject(law)) return [];
  const words = {
    above: `only ${noun} above`,
    below: `only ${noun} up to`,
    limit: `${noun} capped at`,
    deductible: `${noun} less a deductible of`,
    factor: `${noun} multiplied by`,
    shift: `${noun} shifted by`,
  };
  const own = Object.entries(words)
    .filter(
      ([key]) => law[key] !== undefined && (key !== "shift" || (law[key] !== 0 && !SHIFTED_IN_SENTENCE.includes(path))),
    )
    .map(([key, text]) => ({
      text: `${text} ${amount(law[key])}${law.shift && key !== "shift" ? " before the shift" : ""}`,
      path: joinPath(path, key),
    }));
  const parts = (underPolicies(law) ? [] : ((law.of ?? []) as Json[])).flatMap((part, i) =>
    cutsOf(part, `${path}.of.${i}`, `${noun} of part ${i + 1}`),
  );
  return [
    ...own,
    ...parts,
    ...cutsOf(law.count, `${path}.count`, "counts"),
    ...cutsOf(law.size, `${path}.size`, "claims"),
  ];
}

function dependenceOf(dependence: Json | undefined, path: string, joined: string): Extra[] {
  if (!isObject(dependence)) return [];
  const how = { pairs: " in pairs", chain: " in a chain" }[String(dependence.structure)] ?? "";
  const copula = entryOf(tableNamed("joint"), dependence)?.title;
  return [{ text: `${joined} dependent${how} (${copula} copula, θ = ${amount(dependence.theta)})`, path }];
}

function treatyInWords({ type, retention, cover, loading, price }: JsonObject): string {
  const cost = price === undefined ? `a loading of ${quotedPercent(Number(loading))}` : `${amount(price)} a year`;
  if (type === "quota-share") return `a quota share that keeps ${quotedPercent(Number(retention))}, at ${cost}`;
  return `reinsurance of ${cover === undefined ? "all" : amount(cover)} above ${amount(retention)} per claim, at ${cost}`;
}

function treatyExtras(scenario: JsonObject): Extra[] {
  const all = treatiesOf(scenario);
  return all.map((treaty, i) => {
    const rest = all.toSpliced(i, 1);
    return { text: treatyInWords(treaty), path: "reinsurance", value: rest.length > 1 ? rest : rest[0] };
  });
}

/** The plain process with the same mean, in place of another. */
function plainer(text: string, path: string, process: string, description: Description): Extra {
  return { text, path, value: { process, rate: 1, ...roundedJson(description.alike[path]?.[process] ?? {}) } };
}

function arrivalExtras(arrivals: JsonObject, description: Description): Extra[] {
  const law = (key: string): string => lawInWords(arrivals[key] as JsonObject, `arrivals.${key}`, description);
  const instead = (text: string): Extra => plainer(text, "arrivals", "poisson", description);
  switch (arrivals.process) {
    case "renewal":
      return [
        instead(`inter-arrival times that are ${law("gap")}`),
        ...cutsOf(arrivals.gap, "arrivals.gap", "inter-arrival times"),
        ...(arrivals.firstGap
          ? [{ text: `a time to the first claim that is ${law("firstGap")}`, path: "arrivals.firstGap" }]
          : []),
        ...cutsOf(arrivals.firstGap, "arrivals.firstGap", "times to the first claim"),
        ...dependenceOf(arrivals.dependence, "arrivals.dependence", "inter-arrival times"),
      ];
    case "mixed-poisson":
      return [instead(`an unknown rate that is ${law("rate")}`), ...cutsOf(arrivals.rate, "arrivals.rate", "rates")];
    case "seasonal-poisson": {
      const rates = [arrivals.rates].flat() as number[];
      const range =
        rates.length > LONGEST_SPOKEN_LIST
          ? `from ${amount(Math.min(...rates))} to ${amount(Math.max(...rates))}`
          : `of ${listed(rates.map(amount))} in turn`;
      return [
        instead(`${plural(rates.length, "season")} in ${plural(Number(arrivals.period), "year")}, with rates ${range}`),
      ];
    }
    default:
      return [];
  }
}

function paymentExtras(premium: JsonObject, description: Description): Extra[] {
  if (premium.process === "linear") return [];
  const size = lawInWords(premium.size as JsonObject, "premium.size", description);
  return [
    plainer(`${amount(premium.rate)} random premium payments a year, each ${size}`, "premium", "linear", description),
    ...cutsOf(premium.size, "premium.size", "payments"),
    ...(premium.base ? [{ text: `a constant ${amount(premium.base)} a year besides`, path: "premium.base" }] : []),
  ];
}

function premiumInWords({ money: { premium, loading, expectedClaims } }: Description): string {
  const share =
    loading === undefined || expectedClaims === undefined
      ? ""
      : `, a loading of ${quotedPercent(Number(loading.toFixed(12)))}`;
  return premium === undefined ? "" : ` The premium is ${quoted(premium, 4)} a year${share}.`;
}

function ofModel(scenario: JsonObject, description: Description): Statement {
  const law = (key: string): string => lawInWords(scenario[key] as JsonObject, key, description);
  const optional = (path: string, text: (value: number) => string): Extra[] =>
    scenario[path] ? [{ text: text(Number(scenario[path])), path }] : [];
  const interest = optional("interest", (force) => `interest of ${quotedPercent(force)}`);
  if (scenario.model === "discrete") {
    return {
      sentence: `Each period's net loss is ${law("loss")}. ${isUndiscounted(scenario.discount) ? "There is no discounting." : `Its discount factor is ${law("discount")}.`}`,
      extras: [
        ...cutsOf(scenario.loss, "loss", "losses"),
        ...cutsOf(scenario.discount, "discount", "discount factors"),
        ...dependenceOf(scenario.dependence, "dependence", "loss and discount"),
        ...(scenario.event === "terminal" ? [{ text: "only the last period's surplus counts", path: "event" }] : []),
      ],
    };
  }
  if (scenario.model === "equilibrium") {
    return {
      sentence: `Claims arrive as a Poisson process, for an expected ${amount(scenario.expectedClaims)} a year. Their equilibrium distribution is ${law("equilibrium")}.${premiumInWords(description)}`,
      extras: [...interest, ...cutsOf(scenario.equilibrium, "equilibrium", "values")],
    };
  }
  const arrivals = scenario.arrivals as JsonObject;
  const rate = description.alike.arrivals?.poisson?.rate;
  const coming =
    arrivals.process === "poisson"
      ? `as a Poisson process, ${amount(arrivals.rate)} a year`
      : rate
        ? `at a mean rate of ${short(Number(rate))} a year`
        : "at random";
  return {
    sentence: `Claims are ${law("claims")}. They arrive ${coming}.${premiumInWords(description)}`,
    extras: [
      ...interest,
      ...cutsOf(scenario.claims, "claims", "claims"),
      ...dependenceOf(scenario.claimDependence, "claimDependence", "claims"),
      ...arrivalExtras(arrivals, description),
      ...paymentExtras(scenario.premium as JsonObject, description),
      ...treatyExtras(scenario),
      ...optional("volatility", (sigma) => `a volatility of ${amount(sigma)}`),
      ...optional("checkEvery", (every) => `observation dates every ${plural(every, "year")}`),
    ],
  };
}

export function statementOf(scenario: JsonObject, options: JsonObject, description: Description): Statement {
  const { sentence, extras } = ofModel(scenario, description);
  const { method = "auto", paths } = options;
  if (method !== "auto") extras.push({ text: `the ${method} method only`, path: `${OPTIONS}.method` });
  if (paths) extras.push({ text: `${amount(paths)} simulated paths`, path: `${OPTIONS}.paths` });
  return { sentence, extras };
}

export const inOneText = ({ sentence, extras }: Statement): string =>
  extras.length > 0 ? `${sentence} Also: ${extras.map(({ text }) => text).join("; ")}.` : sentence;
