import { html, svg, type TemplateResult } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Description, LawFacts } from "../model/catalogue.ts";
import { percent, short } from "../model/format.ts";
import { type Rendered, when } from "../ui/part.ts";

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

export function lawFacts(facts: LawFacts | undefined): Rendered {
  if (!facts) return html`<div class="facts"></div>`;
  const { mean, sd } = facts.moments;
  return html`<div class="facts">
    <p>Mean <b>${mean === undefined ? "infinite" : short(mean)}</b>${mean === undefined ? "" : `, deviation ${sd === undefined ? "infinite" : short(sd)}`}<br>
      ${facts.heavy ? "Heavy" : "Light"} tail${facts.classes.length ? html`<br><span class="help">${facts.classes.join(" ")}</span>` : ""}</p>
    ${tailPlot(facts.curve)}</div>`;
}

export function copulaFacts(facts: Description["copulas"][string] | undefined): Rendered {
  return when(
    facts,
    () => html`<p class="help">Kendall's τ is ${short(facts?.tau ?? 0, 3)}. Tail dependence: upper
      ${short(facts?.upperTail ?? 0, 2)}, lower ${short(facts?.lowerTail ?? 0, 2)}.</p>`,
  );
}

export function moneyFacts(money: Description["money"] | undefined, path: string): Rendered {
  const { premium, expectedClaims, loading, reinsuranceCost = 0, netLoading } = money ?? {};
  if (path === "reinsurance") {
    return when(
      netLoading !== undefined,
      () =>
        html`<p class="summary">The cover costs ${short(reinsuranceCost)} a year, which leaves a loading of <b>${percent(netLoading ?? 0)}</b>.</p>`,
    );
  }
  if (path !== "premium" || premium === undefined) return html``;
  if (expectedClaims === undefined) return html`<p class="summary">The expected claims are infinite.</p>`;
  return html`<p class="summary">Premiums of ${short(premium)} a year meet expected claims of ${short(expectedClaims)}:
    a loading of <b>${percent(Number((loading ?? 0).toFixed(12)))}</b>.</p>`;
}
