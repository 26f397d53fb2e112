import { api } from "../api.ts";
import { short } from "../model/format.ts";
import { asScenario, type JsonObject } from "../model/json.ts";
import type { Formula, Point } from "../ruin.ts";
import { type Cell, inputCell, numberCell, pointCell, type TableData } from "../share/tables.ts";
import konstantinides from "./konstantinides.json";
import { GAMMA_TAIL, YANG } from "./lessons.ts";

// The printed figures are those of the papers named. Nothing here is used to compute anything but the comparison.

export interface Published {
  /** Links hold it. */
  id: string;
  title: string;
  scenario: JsonObject;
  notes: string[];
  recompute(signal: AbortSignal): Promise<Omit<TableData, "caption">>;
}

/** The papers' sixth digits are not to be relied on. */
const COMPARED_DIGITS = 5;

/** A figure that was printed with so many digits, marked if the recomputed one is more than a unit of the last away, beyond its own error. */
function printed(value: number, digits: number, recomputed: Cell, error = 0): Cell {
  const unit = 10 ** (Math.floor(Math.log10(value)) - Math.min(digits, COMPARED_DIGITS) + 1);
  const marked = typeof recomputed === "object" && Math.abs(recomputed.value - value) > unit + error;
  return { value, text: short(value, 6), marked };
}

const digitsIn = (value = 0): number => value.toExponential().replace(/e.*|\D/g, "").length;

const pair = (value: number | undefined, digits: number, recomputed: Cell, error?: number): Cell[] => [
  printed(value ?? 0, digits, recomputed, error),
  recomputed,
];

const besideComputed = (value: number | undefined, point: Point): Cell[] =>
  pair(value, digitsIn(value), pointCell(point), (point.upper - point.lower) / 2);

async function both(scenario: JsonObject, signal: AbortSignal, psi0?: number[]) {
  const [{ points }, { formulas }] = await Promise.all([
    api.run(asScenario(scenario), { signal, relativeError: 0.001 }),
    api.asymptote(asScenario(scenario), { signal, psi0 }),
  ]);
  const formula = (id: string, i: number, digits: number): Cell =>
    numberCell(formulas.find((each: Formula) => each.id === id)?.values[i], digits);
  return { points, formula };
}

const yang: Published = {
  id: "yang-1",
  title: "Yang, Ma and Lin (2011), Table 1",
  scenario: YANG,
  notes: [
    "The asymptote agrees, but for the last digit at a capital of 500.",
    "The recomputed probability is 11 to 2 times smaller than the simulated one. A premium of 500 a year soon dwarfs these capitals, and the asymptote ignores it.",
    "The paper's procedure draws a new claim history at each time of its grid, so it does not estimate the probability that the paper defines. Whether that explains the figures is not known.",
  ],
  async recompute(signal) {
    const [theory, simulated] = [
      [3.2846e-6, 8.227e-7, 2.0586e-7, 3.2956e-8],
      [3.812e-6, 9.11e-7, 2.23e-7, 3.5e-8],
    ];
    const { points, formula } = await both(YANG, signal);
    return {
      columns: [
        "Capital",
        "Asymptote, printed",
        "Asymptote, recomputed",
        "Simulated, printed",
        "Probability, recomputed",
      ],
      rows: points.map((point, i) => [
        inputCell(point.capital),
        ...pair(theory[i], digitsIn(theory[i]), formula("tail-integral", i, 5)),
        ...besideComputed(simulated[i], point),
      ]),
    };
  },
};

function gammaTail(table: number, simulated: number[]): Published {
  const asymptotic = [1.18e-5, 8.47e-6, 5.73e-6, 3.69e-6, 2.28e-6, 1.36e-6];
  return {
    id: `gamma-tail-${table}`,
    title: `Gamma-like tails, Risks 5(1):14 (2017), Table ${table}`,
    scenario: GAMMA_TAIL,
    notes: [
      "The printed asymptotic values follow from l = 1 and h = 2. The model as stated has l = e^(λμ) and h(1) = 1.7.",
      "Formula (10) has h(y*) once, and needs it once for each period. So corrected, it is still far below the probability at these capitals.",
      "The simulated values differ from the recursion's, mostly by more than their standard errors. The cause is not known.",
    ],
    async recompute(signal) {
      const { points, formula } = await both(GAMMA_TAIL, signal);
      return {
        columns: [
          "Capital",
          "Simulated, printed",
          "Probability, recomputed",
          "Asymptote, printed",
          "(10) as printed, recomputed",
          "(10) corrected",
        ],
        rows: points.map((point, i) => [
          inputCell(point.capital),
          ...besideComputed(simulated[i], point),
          ...pair(asymptotic[i], 3, formula("gamma-tail-printed", i, 3)),
          formula("gamma-tail", i, 3),
        ]),
      };
    },
  };
}

/** That paper prints six digits, and leaves out the last if they are zeros. */
const BOUNDS_DIGITS = 6;

const ROUNDED_D =
  "The printed D = 0.749592 is smaller than the recomputed one by a factor of 1.000144, which moves the last digits.";
const UNIT_D =
  "The table takes D(1000) = 1, and recomputing gives 0.832858. The printed bounds therefore exclude the probability.";
const DIFFERENCES: Record<number, string> = {
  3: ROUNDED_D,
  6: ROUNDED_D,
  9: UNIT_D,
  12: UNIT_D,
  11: "For r ≥ 0.11 the printed ψ* has the exponent −8, and recomputing gives −9.",
};

function bounds(entry: (typeof konstantinides)[number]): Published {
  const { table, equilibrium, expectedClaims, capital, psi0, rows } = entry;
  const scenario = {
    version: 1,
    model: "equilibrium",
    capital: [capital],
    equilibrium,
    expectedClaims,
    premium: { process: "linear", rate: 1 },
  };
  return {
    id: `konstantinides-${table}`,
    title: `Konstantinides, Tang and Tsitsiashvili, Table ${table}`,
    scenario: { ...scenario, interest: 0.11 },
    notes: [
      `At u = ${capital}, with ρ = ${expectedClaims}. As in the paper, the bounds use the printed ψ₀ = ${short(psi0)}, and take Δ from that one value.`,
      DIFFERENCES[table] ?? "Every entry agrees to five digits.",
    ],
    async recompute(signal) {
      const row = async ([interest = 0, ...figures]: number[]): Promise<Cell[]> => {
        const { points, formula } = await both({ ...scenario, interest }, signal, [psi0]);
        const pairs = ["tail-integral", "interest-lower", "interest-upper"].flatMap((id, i) =>
          pair(figures[i], BOUNDS_DIGITS, formula(id, 0, 6)),
        );
        return [inputCell(interest), ...pairs, pointCell(points[0] as Point)];
      };
      const columns = ["ψ*", "ψ⁻", "ψ⁺"].flatMap((name) => [`${name}, printed`, `${name}, recomputed`]);
      return { columns: ["Interest r", ...columns, "Probability"], rows: await Promise.all(rows.map(row)) };
    },
  };
}

export const PUBLISHED: Published[] = [
  yang,
  gammaTail(1, [2.06e-5, 1.16e-5, 4.85e-6, 2.05e-6, 1.08e-6, 3.92e-7]),
  gammaTail(2, [2.03e-5, 1.23e-5, 5.04e-6, 2.27e-6, 1.45e-6, 6.98e-7]),
  ...konstantinides.map(bounds),
];
