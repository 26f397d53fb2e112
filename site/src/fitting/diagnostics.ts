import type { ChartSpec, Series } from "../drawing/series.ts";
import type { SplicedFit as Fit, Fits } from "../ruin.ts";

export function diagnostics({ plots, sample, empirical }: Fits, fit: Fit): ChartSpec[] {
  const points = (xs: number[], ys: number[], skip = 0): Series["data"] =>
    xs.map((x, i) => ({ x, y: ys[i] || null })).slice(skip);
  const { name } = fit;
  const claim = { label: "Claim", log: true };
  const observed = sample.censored || empirical ? "Claims, by Kaplan–Meier" : "Claims";
  const claims = (data: Series["data"]): Series => ({ name: observed, kind: "dots", style: 0, data });
  return [
    {
      id: "tail",
      title: "Tail, on log scales",
      x: claim,
      y: { label: "Share above", log: true },
      notes: fit.survival.some((p) => p < 1e-12) ? ["The fitted line stops where it falls below 10⁻¹²."] : [],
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
      id: "qq plot",
      title: "QQ plot",
      x: { label: "The law's quantile", log: true },
      y: claim,
      series: [
        claims(points(fit.quantiles, plots.claims)),
        { name: "A perfect fit", kind: "line", style: 1, data: points(plots.claims, plots.claims) },
      ],
    },
    {
      id: "mean excess: it rises for a heavy tail",
      title: "Mean excess: it rises for a heavy tail",
      x: { label: "Threshold" },
      y: { label: "Mean excess" },
      series: [claims(points(plots.claims, plots.meanExcess, 3))],
    },
    {
      id: "hill plot: level at the index of a power tail",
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
}
