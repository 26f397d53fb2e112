import { MODELS } from "./kernel.mjs";
import { poisson, repeated, sh, table, timed } from "./tools.mjs";

// actuar's bracket: the equilibrium law is discretised from both sides, and Panjer's recursion sums the ladder heights.
const BRACKET = `suppressMessages(library(actuar)); side <- function(m) 1 - suppressWarnings(aggregateDist("recursive",
  model.freq = "geometric", model.sev = discretize(ppareto(x, 4, 4), from = 0, to = 51, step = 0.002, method = m),
  prob = 0.2 / 1.2, x.scale = 0.002, maxit = 25001, tol = 1e-9))(50)
  seconds <- median(replicate(3, system.time(ends <<- c(side("upper"), side("lower")))[[3]])); cat(seconds, ends)`;

const curve = (top) => Array.from({ length: 50 }, (_, i) => (top * (i + 1)) / 50);
const pareto = { law: "pareto", shape: 5, scale: 4 };
const forEver = { horizon: "infinite" };
const CASES = {
  "Pareto(5, 4), u = 50, for ever": poisson(pareto, { ...forEver, capital: 50 }),
  "Pareto, interest, for ever, 50 capitals to 1e-16": poisson(pareto, {
    ...forEver,
    interest: 0.05,
    capital: curve(12000),
  }),
  "gamma, interest, for ever, 50 capitals to 1e-16": poisson(
    { law: "gamma", shape: 2.5, rate: 2.5 },
    { ...forEver, interest: 0.05, capital: curve(45) },
  ),
  "empirical of 2000, for ever, 50 capitals": poisson(
    { law: "empirical", values: Array.from({ length: 2000 }, (_, i) => ((i + 0.5) / 2000) ** -0.5) },
    { ...forEver, capital: curve(900) },
  ),
  "equilibrium Weibull 0.1, interest, 50 capitals": {
    model: "equilibrium",
    capital: curve(10000),
    interest: 0.11,
    expectedClaims: 0.95,
    equilibrium: { law: "weibull", shape: 0.1, scale: 2.7557e-7 },
    premium: { process: "linear", rate: 1 },
  },
  "Pareto, interest, 100 claims, to 1e-12": poisson(pareto, { horizon: 100, interest: 0.03, capital: [0, 30, 1500] }),
  "gamma, 100 claims, to 1e-12": poisson(
    { law: "gamma", shape: 0.5, rate: 0.5 },
    { horizon: 100, capital: [0, 30, 150] },
  ),
  "the 2017 paper's example": { ...MODELS.at(-1).scenario, capital: [100, 110, 120, 130, 140, 150] },
};

export async function solvers(page) {
  const rows = [];
  for (const [name, scenario] of Object.entries(CASES)) {
    const { points } = await timed(page, scenario, { method: "exact" });
    const seconds = await repeated(async () => (await timed(page, scenario, { method: "exact" })).seconds);
    rows.push([
      name,
      seconds,
      Math.max(...points.map(({ error, probability }) => error / probability)).toExponential(0),
    ]);
  }
  try {
    const [seconds, low, high] = sh(
      "Rscript",
      "-e",
      BRACKET.replaceAll("\n  seconds", "; seconds").replaceAll("\n", " "),
    )
      .split(" ")
      .map(Number);
    rows.splice(1, 0, [
      "the same by actuar's bracket, step 0.002",
      seconds,
      (Math.abs(high - low) / (high + low)).toExponential(0),
    ]);
  } catch {
    console.log("R with actuar is not installed, so its row is left out.");
  }
  table("Solvers, in the browser", ["Case", "Seconds", "Largest relative error"], rows);
}
