import { call } from "../api.ts";
import type { ChartSpec, Series } from "../drawing/series.ts";
import { short } from "../model/format.ts";
import { type JsonObject, timeUnit } from "../model/json.ts";
import type { Path, Ruins } from "../ruin.ts";
import { type Answer, atFirstCapital, chartOptions } from "./answer.ts";
import { shared } from "./shared.ts";

const RUINS_SECONDS = 4;

/** The call "paths" draws only a few ruins, so it is quick, and its distributions are rough. */
export function ruinsOf(
  { scenario, options }: Pick<Answer, "scenario" | "options">,
  signal: AbortSignal,
  name: "paths" | "ruins" = "paths",
): Promise<Ruins> {
  const first = atFirstCapital(scenario);
  return shared([name, first, options.seed], signal, (signal) =>
    call<Ruins>(name, first, chartOptions(options, signal, RUINS_SECONDS)),
  );
}

/** Where typical paths run this many times as high as ruined ones, they hide them. */
const DWARFING = 20;

const reach = (paths: Path[]): number => Math.max(...paths.map((path) => Math.max(...path.reserves.map(Math.abs))));

export const areDwarfed = ({ typical, ruined }: Ruins): boolean =>
  ruined.length > 0 && reach(typical) > DWARFING * reach(ruined);

/** Close up, it shows only the paths that end in ruin. */
export function pathsChart(
  { typical, ruined, capital, checks }: Ruins,
  scenario: JsonObject,
  closeUp = false,
): ChartSpec {
  const line =
    (name: string, style: number, faint: boolean) =>
    (path: Path): Series => ({
      name,
      style,
      faint,
      kind: "path",
      data: path.times.map((x, i) => ({ x, y: path.reserves[i] })),
    });
  const shown = closeUp ? [] : typical;
  const ends = [...shown, ...ruined]
    .filter((path) => path.ruined)
    .map((path) => ({ x: path.times.at(-1) ?? 0, y: path.reserves.at(-1) }));
  const series: Series[] = [
    ...shown.map(line("Typical paths", 0, true)),
    ...ruined.map(line("Paths given ruin, however rare", 1, false)),
    { name: "Ruin", kind: "cross", style: 5, data: ends },
    { name: "Zero", kind: "rule", style: 5, data: [{ x: 0, y: 0 }] },
  ];
  if (checks) series.push({ name: "Checks", kind: "upright", style: 2, data: checks.map((x) => ({ x })) });
  const title = closeUp ? "The paths that end in ruin, close up" : `The reserve, from a capital of ${short(capital)}`;
  return { title, x: { label: `Time, in ${timeUnit(scenario)}s` }, y: { label: "Reserve" }, series };
}
