import { html, type TemplateResult } from "lit";
import { catalogue, lawTitle } from "../model/catalogue.ts";
import { short } from "../model/format.ts";
import type { Fit, Fits } from "../ruin.ts";
import type { Cell } from "../share/tables.ts";
import { chart } from "../ui/chart.ts";
import { warnings } from "../ui/part.ts";
import type { ChartSpec, Series } from "../ui/series.ts";
import { table } from "../ui/table.ts";

const provenance = { release: catalogue.release, seed: 1 };

const estimates = (fit: Fit): string =>
  fit.parameters
    .map(({ name, value, error }) => `${name} ${short(value, 5)}${error === null ? "" : ` ± ${short(error, 2)}`}`)
    .join(", ");

export function ranking({ fits, skipped }: Fits): TemplateResult {
  const decimal = (value: number): Cell => ({ value, text: value.toFixed(1).replace("-", "−") });
  const rows = fits.map((fit) => [
    lawTitle(fit.law.law),
    decimal(fit.aic - (fits[0]?.aic ?? 0)),
    decimal(fit.logLikelihood),
    fit.mean === null ? "infinite" : { value: fit.mean, text: short(fit.mean) },
    estimates(fit) + (fit.boundary ? " (ran to a boundary)" : ""),
  ]);
  const columns = ["Law", "AIC above the best", "Log-likelihood", "Mean", "Estimates ± standard errors"];
  return html`${table({ caption: "Fitted laws", columns, rows }, provenance)}
    ${warnings(fits.some((fit) => fit.boundary) ? ["Where a fit ran to a boundary, the likelihood keeps rising towards an edge of the parameters. That law is imitating another, and its estimates mean little."] : [])}
    ${skipped.length ? html`<p class="help">Not fitted, because they cannot give these claims: ${skipped.map(lawTitle).join(", ")}.</p>` : ""}`;
}

export function diagnostics({ plots }: Fits, fit: Fit): TemplateResult {
  const points = (xs: number[], ys: number[], skip = 0): Series["data"] =>
    xs.map((x, i) => ({ x, y: ys[i] || null })).slice(skip);
  const name = lawTitle(fit.law.law);
  const claim = { label: "Claim", log: true };
  const claims = (data: Series["data"]): Series => ({ name: "Claims", kind: "dots", style: 0, data });
  const specs: ChartSpec[] = [
    {
      title: "Tail, on log scales",
      x: claim,
      y: { label: "Share above", log: true },
      series: [
        claims(points(plots.claims, plots.survival)),
        {
          name,
          kind: "line",
          style: 1,
          data: points(
            plots.claims,
            fit.survival.map((p) => (p < 1e-12 ? 0 : p)),
          ),
        },
      ],
    },
    {
      title: "QQ plot",
      x: { label: `${name} quantile`, log: true },
      y: claim,
      series: [
        claims(points(fit.quantiles, plots.claims)),
        { name: "A perfect fit", kind: "line", style: 1, data: points(plots.claims, plots.claims) },
      ],
    },
    {
      title: "Mean excess: it rises for a heavy tail",
      x: { label: "Threshold" },
      y: { label: "Mean excess" },
      series: [claims(points(plots.claims, plots.meanExcess, 3))],
    },
    {
      title: "Hill plot: level at the index of a power tail",
      x: { label: "Largest claims used", log: true },
      y: { label: "Tail index" },
      series: [
        claims(
          points(
            plots.ranks.map((rank) => rank - 1),
            plots.hill,
            3,
          ),
        ),
      ],
    },
  ];
  return html`<div class="pair">${specs.map((spec) => chart(spec, provenance))}</div>`;
}
