import { html, nothing, svg, type TemplateResult } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Description, Entry, LawFacts } from "../model/catalogue.ts";
import { percent, short } from "../model/format.ts";
import { type Rendered, when } from "../ui/part.ts";
import { explained } from "../ui/term.ts";

/** Only for MathML that the build typeset, never for anything that a user gave. */
export const mathematics = (mathml?: string): Rendered =>
  when(mathml, () => html`<div class="math">${unsafeHTML(mathml)}</div>`);

function tailPlot(curve: [number, number][]): TemplateResult {
  const [from, to] = [curve[0]?.[0] ?? 0, curve.at(-1)?.[0] ?? 1];
  const points = curve
    .map(([x, p]) => `${2 + (92 * (x - from)) / (to - from || 1)},${2 - 9 * Math.log10(p)}`)
    .join(" ");
  const label = `The tail on a log scale: 1 in 10 000 values exceeds ${short(to, 2)}`;
  return html`<svg class="tail" viewBox="0 0 96 52" role="img" aria-label=${label}>${svg`<title>${label}</title>
    <path d="M2 0V38H96" class="axes"></path><polyline points=${points}></polyline>
    <text x="2" y="50">${short(from, 2)}</text><text x="96" y="50" text-anchor="end">${short(to, 2)}</text>
    <text x="96" y="9" text-anchor="end">log tail</text>`}</svg>`;
}

/** The body of a distribution: its density, with a spike for each atom. */
function densityPlot({ density, atoms }: LawFacts): Rendered {
  const places = [...density, ...atoms].map(([x]) => x);
  if (places.length === 0) return nothing;
  const [from, to] = [Math.min(0, ...places), Math.max(...places)];
  const placed = (pairs: [number, number][]): number[][] => {
    const highest = Math.max(...pairs.map(([, y]) => y)) || 1;
    return pairs.map(([x, y]) =>
      [2 + (236 * (x - from)) / (to - from || 1), 30 - (28 * y) / highest].map((value) => Number(value.toFixed(1))),
    );
  };
  const line = placed(density);
  const area = line.length > 0 ? `M${line[0]?.[0]} 30L${line.join("L")}V30z` : "";
  const spikes = placed(atoms).map(([x, y]) => `M${x} 30V${y}`);
  const name = density.length > 0 ? "density" : "probabilities";
  return html`<svg class="density" viewBox="0 0 240 42" role="img" aria-label="The ${name}, up to ${short(to, 2)}">${svg`
    <path class="area" d=${area}></path><path class="spikes" d=${spikes.join("")}></path><path class="axes" d="M2 30H238"></path>
    <text x="2" y="41">${short(from, 2)}</text><text x="120" y="41" text-anchor="middle">${name}</text><text x="238" y="41" text-anchor="end">${short(to, 2)}</text>`}</svg>`;
}

function momentsInWords({ moments: { mean, sd }, heavy }: LawFacts): string {
  const moments =
    mean === undefined
      ? "Infinite mean"
      : `Mean ${short(mean)}, standard deviation ${sd === undefined ? "infinite" : short(sd)}`;
  return `${moments}: a ${heavy ? "heavy" : "light"} tail`;
}

const lawFacts = ({ classes, curve }: LawFacts): TemplateResult =>
  html`${tailPlot(curve)}${when(classes.length, () => html`<p class="help">Its tail is in these classes: ${explained(classes.join(" "))}</p>`)}`;

const copulaFacts = ({ tau, upperTail, lowerTail }: Description["copulas"][string]): TemplateResult =>
  html`<p class="help">${explained(`Kendall's τ is ${short(tau, 3)}. The tail dependence is ${short(upperTail, 2)} for large values, and ${short(lowerTail, 2)} for small ones.`)}</p>`;

export function reinsuranceCost(description?: Description): Rendered {
  const { reinsuranceCost: cost = 0, netLoading } = description?.money ?? {};
  return when(
    netLoading !== undefined,
    () =>
      html`<p class="summary">The cover costs ${short(cost)} a year, which leaves a loading of <b>${percent(netLoading ?? 0)}</b>.</p>`,
  );
}

/** What a law, a copula or a process means. A law's story is folded under its moments. */
export function aboutEntry(entry: Entry | undefined, path: string, description?: Description): TemplateResult {
  const law = description?.laws[path];
  const copula = description?.copulas[path];
  const meaning = html`${mathematics(entry?.mathml)}${when(entry?.help, () => html`<p class="help">${entry?.help}</p>`)}`;
  if (law)
    return html`${when(path === "claims" || path === "loss", () => densityPlot(law))}<details class="minor facts"><summary>${momentsInWords(law)}</summary>${meaning}${lawFacts(law)}</details>`;
  const plain = entry?.name === "poisson" || entry?.name === "linear";
  return html`${plain ? "" : meaning}${copula && copulaFacts(copula)}${when(path === "reinsurance", () => reinsuranceCost(description))}`;
}
