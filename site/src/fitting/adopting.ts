// Putting a fit into the scenario.
import { api } from "../api.ts";
import { SOLVENCY_TARGET } from "../document/embedding.ts";
import type { Stored } from "../document/stored.ts";
import { paramsOf, tableNamed } from "../model/catalogue.ts";
import { asScenario, type JsonObject, valueAt } from "../model/json.ts";
import { type Source, scenarioOf } from "./source.ts";

/** The capital to open on needs two digits at most. */
const ROUGHLY = { relativeError: 0.1, maxSeconds: 2 };

/** What a continuous model has beyond its claims, arrivals and premium, such as a treaty: the keys and their labels. */
export function restOf(scenario: JsonObject): [key: string, label: string][] {
  if (scenario.model !== "continuous") return [];
  return paramsOf(tableNamed(), scenario)
    .filter(({ key, optional }) => optional && scenario[key])
    .map(({ key, label }) => [key, label]);
}

/** A first fit starts a one-year model. A later one keeps the horizon, and the premium unless that was for other claims. */
function scenarioWith(
  source: Source,
  { scenario: present, fitted }: Stored,
  keepsRest: boolean,
  earlier?: Source,
): JsonObject {
  const rest = keepsRest ? restOf(present).map(([key]) => [key, present[key]]) : [];
  const fresh = { ...scenarioOf(source), ...Object.fromEntries(rest) };
  if (!fitted || present.model !== "continuous") return fresh;
  const isOwnAmount = fitted.file === source.choices.file && !earlier?.premium;
  const keepsPremium = !source.premium && (isOwnAmount || valueAt(present, "premium.loading") !== undefined);
  return { ...fresh, horizon: present.horizon, premium: keepsPremium ? present.premium : fresh.premium };
}

/** The changes to the document. The scenario opens near the capital that the target needs, so that its chart does too. */
export async function adopted(
  source: Source,
  stored: Stored,
  { keepsRest, earlier, signal }: { keepsRest: boolean; earlier?: Source; signal: AbortSignal },
): Promise<Stored> {
  const scenario = scenarioWith(source, stored, keepsRest, earlier);
  const target = stored.target ?? SOLVENCY_TARGET;
  const found = await api.solve(asScenario(scenario), { target, ...ROUGHLY, signal }).catch(() => undefined);
  signal.throwIfAborted();
  if (found?.value) scenario.capital = [Number(found.value.toPrecision(2))];
  return { scenario, options: stored.options, view: "target", target, fitted: source.choices };
}
