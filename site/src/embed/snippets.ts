// The texts that put a calculator into other documents.

import type { Stored } from "../document/stored.ts";
import { type Figure, inlineFigureOf } from "../drawing/figure.ts";
import type { Size } from "../drawing/plot.ts";

const asEntity = (letter: string): string => `&#${letter.codePointAt(0)};`;

const quoted = (text: string): string => `'${text.replace(/[&'<>\n]/g, asEntity)}'`;

/** Those that are set. */
export function settingsOf({
  options,
  editable,
  views,
  reveal,
  theme,
  target,
  view,
  settings,
  pinned,
}: Stored): Partial<Stored> {
  const all = {
    options: JSON.stringify(options) === "{}" ? undefined : options,
    editable,
    views,
    reveal: reveal || undefined,
    theme,
    target,
    view,
    settings,
    pinned,
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

const asText = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

/** Markdown may read the text between tags, and a page may declare no encoding. So all but plain letters are entities. */
function inertPicture(figure: Figure, size: Size): string {
  const inert = (text: string): string => text.replace(/[*_^~$`\\[\]@|']/g, asEntity);
  return inlineFigureOf(figure, size)
    .text.replace(/>[^<]+/g, inert)
    .replace(/[^ -~]/gu, asEntity);
}

/** It is one line that begins with a div, which every kind of Markdown passes through whole. */
export function elementSnippet(stored: Stored, still: Figure, size: Size, script?: string): string {
  const attributes = Object.entries({ scenario: stored.scenario, ...settingsOf(stored) }).map(([name, value]) =>
    value === true ? ` ${name}` : ` ${name}=${quoted(asText(value))}`,
  );
  const loader = script ? `<script src=${quoted(script)} defer></script>` : "";
  return `<div class="ruin"><ruin-calculator${attributes.join("")}>${inertPicture(still, size)}</ruin-calculator>${loader}</div>`;
}

export function frameSnippet(address: string): string {
  return `<iframe src=${quoted(address)} title="Ruin probability calculator" sandbox="allow-scripts allow-downloads" width="100%" height="560" frameborder="0"></iframe>`;
}

/** A line for each of the scenario's keys. */
export function scenarioText({ scenario }: Stored): string {
  const lines = Object.entries(scenario).map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  return `{\n${lines.join(",\n")}\n}`;
}

/** command/block.ts reads what is inside the fence. */
export function fencedSnippet(stored: Stored): string {
  const settings = Object.entries(settingsOf(stored)).map(([name, value]) => `#| ${name}: ${asText(value)}`.trim());
  return ["```ruin", ...settings, scenarioText(stored), "```"].join("\n");
}
