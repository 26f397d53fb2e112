import { poisson, repeated, table } from "./tools.mjs";

const exponential = { law: "exp", rate: 1 };
const pareto = { law: "pareto", shape: 3, scale: 2 };

const SCENARIOS = {
  "the textbook model": poisson(exponential, { horizon: "infinite" }),
  "Pareto claims, 10 years": poisson(pareto, { interest: 0.03 }),
  "Yang's model": poisson(
    { law: "pareto", shape: 2, scale: 1 },
    {
      capital: [500, 1000, 2000, 5000],
      interest: 0.02,
      claimDependence: { copula: "frank", theta: 1, structure: "pairs" },
      arrivals: { process: "poisson", rate: 0.1 },
      premium: { process: "linear", rate: 500 },
    },
  ),
  "Erlang gaps": poisson(exponential, { arrivals: { process: "renewal", gap: { law: "gamma", shape: 2, rate: 2 } } }),
  "5,000 claims a year, ±5%": poisson(pareto, {
    capital: 400,
    horizon: 1,
    arrivals: { process: "mixed-poisson", rate: { law: "gamma", shape: 400, rate: 0.08 } },
    premium: { process: "linear", loading: 0.1 },
  }),
};

/** Seconds from typing a premium until these parts have no calculation running and nothing stale. */
const afterEdit = (page, parts) =>
  page.evaluate(async (parts) => {
    const { shadowRoot } = document.querySelector("ruin-calculator");
    const input = shadowRoot.querySelector('input[name="premium.loading"], input[name="premium.rate"]');
    const busy = () => shadowRoot.querySelector(`:is(${parts}) :is(progress, .stale, .outdated, [aria-busy=true])`);
    const started = performance.now();
    input.value = String(Number(input.value) * 1.01);
    input.dispatchEvent(new Event("input", { bubbles: true }));
    do await new Promise((resume) => setTimeout(resume, 4));
    while (busy());
    return (performance.now() - started) / 1000;
  }, parts);

export async function settle(page) {
  const rows = [];
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    const buffer = Buffer.from(JSON.stringify(scenario));
    await page.getByLabel("Open").setInputFiles({ name: "scenario.json", mimeType: "application/json", buffer });
    await page.waitForTimeout(1000);
    const row = [name];
    for (const view of ["Formula over truth", "Horizon", "Required capital"]) {
      await page.getByRole("tab", { name: view }).click();
      await afterEdit(page, ".workbench");
      row.push(await repeated(() => afterEdit(page, ".bar, .capital, .explorer"), 5));
    }
    row.push(await repeated(() => afterEdit(page, ".workbench"), 3));
    rows.push(row);
  }
  table(
    "Seconds from an edit until the answer, the capital curve and the open view have settled",
    ["Scenario", "Formula over truth", "Horizon", "Required capital", "With the paths too"],
    rows,
  );
}
