import type { Provenance } from "./tables.ts";

export interface LegendItem {
  name: string;
  colour: string;
  dash: string;
  thick: boolean;
}

const SVG = "http://www.w3.org/2000/svg";
const LINE = 18;

function add(parent: Element, name: string, attributes: Record<string, string | number>, text = ""): void {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
  parent.append(element);
}

/** The chart on white, with its title, legend and provenance, as a file of its own. */
export function toSvg(chart: SVGSVGElement, title: string, legend: LegendItem[], provenance: Provenance): string {
  const [width, inner] = [chart.width.baseVal.value, chart.height.baseVal.value + 28];
  const height = inner + LINE * (legend.length + 1.5);
  const svg = document.createElementNS(SVG, "svg");
  const frame = { width, height, viewBox: `0 0 ${width} ${height}`, color: "#1b2330", "font-family": "sans-serif" };
  for (const [key, value] of Object.entries(frame)) svg.setAttribute(key, String(value));
  add(svg, "title", {}, title);
  add(svg, "metadata", {}, JSON.stringify(provenance));
  add(svg, "rect", { width, height, fill: "white" });
  add(svg, "text", { x: 8, y: 18, "font-size": 14, "font-weight": "bold" }, title);
  const copy = chart.cloneNode(true) as SVGSVGElement;
  copy.setAttribute("y", "28");
  copy.querySelector('[aria-label="tip"], .tip')?.remove();
  svg.append(copy);
  for (const [i, item] of legend.entries()) {
    const y = inner + LINE * (i + 0.5);
    const stroke = { stroke: item.colour, "stroke-width": item.thick ? 8 : 2, "stroke-opacity": item.thick ? 0.3 : 1 };
    add(svg, "line", { x1: 8, x2: 36, y1: y, y2: y, "stroke-dasharray": item.dash, ...stroke });
    add(svg, "text", { x: 42, y: y + 4, "font-size": 12 }, item.name);
  }
  add(
    svg,
    "text",
    { x: 8, y: height - 8, "font-size": 10, fill: "#555" },
    `Ruin ${provenance.release}, seed ${provenance.seed}`,
  );
  return new XMLSerializer().serializeToString(svg);
}

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc >>> 0;
}

/** Draws at twice the size, and keeps the provenance in a text chunk. */
export async function toPng(svg: string, provenance: Provenance): Promise<Blob> {
  const HEADER_END = 33;
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(2 * image.width, 2 * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await canvas.convertToBlob();
  const chunk = new TextEncoder().encode(`iTXtRuin\0\0\0\0\0${JSON.stringify(provenance)}`);
  const word = (value: number): ArrayBuffer => {
    const view = new DataView(new ArrayBuffer(4));
    view.setUint32(0, value);
    return view.buffer;
  };
  const parts = [png.slice(0, HEADER_END), word(chunk.length - 4), chunk, word(crc32(chunk)), png.slice(HEADER_END)];
  return new Blob(parts, { type: "image/png" });
}
