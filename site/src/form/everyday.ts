import type { Entry, Table } from "../model/catalogue.ts";

const SIZES = ["exp", "gamma", "lnorm", "pareto", "weibull", "discrete", "mixture"];

/** By a field's key, the entries that courses use. A menu lists the others only on request. */
const EVERYDAY: Record<string, string[]> = {
  count: ["pois", "nbinom", "binom", "discrete"],
  loss: [...SIZES, "norm", "compound"],
  discount: ["discrete", "lnorm", "unif"],
};

export function isEveryday({ name }: Entry, table: Table, path: string): boolean {
  if (table.key === "model") return name !== "equilibrium";
  return table.key !== "law" || (EVERYDAY[path.split(".").at(-1) ?? ""] ?? SIZES).includes(name);
}
