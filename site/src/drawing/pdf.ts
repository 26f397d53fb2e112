// A figure as a PDF, which is what LaTeX includes. It knows only the SVG that this folder writes. A PDF library would
// take the single file, which carries the command for download, past its size limit.
import { type Attributes, type Content, Markup } from "./markup.ts";

/** The codes of letters that Helvetica has outside Latin-1, and of those that only the Symbol font has. */
const WIN_ANSI: Record<string, number> = { "–": 0x96, "—": 0x97, "…": 0x85, "’": 0x92, "\u202f": 0x20, "₀": 0x30 };
const SYMBOL: Record<string, number> = {
  ψ: 0x79,
  θ: 0x71,
  σ: 0x73,
  ρ: 0x72,
  α: 0x61,
  γ: 0x67,
  "−": 0x2d,
  "∞": 0xa5,
  "≤": 0xa3,
};
const RAISED = /[⁰¹²³⁴-⁹⁺⁻]/;
/** The width of a digit in Helvetica, in font sizes. Other letters are near enough to centre a label. */
const WIDTHS = { digit: 0.556, space: 0.278, letter: 0.47, raised: 0.39 };
const OPACITY_STEPS = 100;

const numbersIn = (text: unknown): number[] => (String(text).match(/-?\d*\.?\d+(e[-+]?\d+)?/g) ?? []).map(Number);

function colourOf(name: unknown, style: Attributes): string {
  const hex = String(name === "currentColor" ? style.color : name === "white" ? "#ffffff" : name);
  return [1, 3, 5].map((at) => (Number.parseInt(hex.slice(at, at + 2), 16) / 255).toFixed(3)).join(" ");
}

function outlineOf(d: string): string {
  const at = { x: 0, y: 0 };
  const steps = (d.match(/[MLHVZ][^MLHVZ]*/gi) ?? []).map((step) => {
    const [a = 0, b = 0] = numbersIn(step);
    const letter = step.charAt(0).toUpperCase();
    const from = letter === step.charAt(0) ? { x: 0, y: 0 } : { ...at };
    if (letter === "Z") return "h";
    if (letter !== "V") at.x = from.x + a;
    if (letter !== "H") at.y = from.y + (letter === "V" ? a : b);
    return `${at.x.toFixed(1)} ${at.y.toFixed(1)} ${letter === "M" ? "m" : "l"}`;
  });
  return steps.join(" ");
}

function pathOf(style: Attributes): string {
  const outline = outlineOf(String(style.d));
  if (!outline) return "";
  if (!style.stroke) return `${outline} f`;
  const dashes = numbersIn(style["stroke-dasharray"]).join(" ");
  const ends = `${style["stroke-linecap"] ? 1 : 0} J 1 j`;
  return `${colourOf(style.stroke, style)} RG ${style["stroke-width"] ?? 1} w [${dashes}] 0 d ${ends} ${outline} S`;
}

function textOf(text: string, style: Attributes): string {
  const size = Number(style["font-size"]);
  let width = 0;
  const shown = [...text].map((written) => {
    const raised = RAISED.test(written);
    const letter = raised ? written.normalize("NFKC") : written;
    const code = SYMBOL[letter] ?? WIN_ANSI[letter] ?? letter.charCodeAt(0);
    const font = SYMBOL[letter] ? "Symbol" : style["font-weight"] ? "Helvetica-Bold" : "Helvetica";
    width += WIDTHS[raised ? "raised" : /\d|−/.test(letter) ? "digit" : /[\s.]/.test(letter) ? "space" : "letter"];
    const hex = (code < 256 ? code : 0x3f).toString(16).padStart(2, "0");
    return `/${font} ${(raised ? 0.7 * size : size).toFixed(1)} Tf ${(raised ? 0.35 * size : 0).toFixed(1)} Ts <${hex}> Tj`;
  });
  const before = { middle: 0.5, end: 1 }[String(style["text-anchor"])] ?? 0;
  return `BT 1 0 0 -1 ${(Number(style.x) - before * width * size).toFixed(1)} ${style.y} Tm ${shown.join(" ")} ET`;
}

function drawn(content: Content, inherited: Attributes, opacities: Set<number>): string {
  if (Array.isArray(content)) return content.map((each) => drawn(each, inherited, opacities)).join("\n");
  if (!(content instanceof Markup) || !content.element) return "";
  const { name, attributes, content: inside } = content.element;
  const style = { ...inherited, ...attributes };
  const steps = [];
  const [first = 0, second = 0] = numbersIn(attributes.transform);
  if (attributes.transform) steps.push(first === -90 ? "0 -1 1 0 0 0 cm" : `1 0 0 1 ${first} ${second} cm`);
  if (attributes.fill && attributes.fill !== "none") steps.push(`${colourOf(attributes.fill, style)} rg`);
  const opacity = Math.round(OPACITY_STEPS * Number(attributes["fill-opacity"] ?? attributes["stroke-opacity"] ?? 1));
  if (opacity < OPACITY_STEPS) steps.push(`/O${opacity} gs`);
  opacities.add(opacity);
  if (name === "svg")
    steps.push(`1 0 0 1 0 ${attributes.y ?? 0} cm ${attributes.x ?? 0} 0 ${style.width} ${style.height} re W n`);
  if (name === "path") steps.push(pathOf(style));
  else if (name === "text") steps.push(textOf([inside].flat().join(""), style));
  else steps.push(drawn(inside, style, opacities));
  return `q ${steps.join(" ")} Q`;
}

/** The file is plain ASCII. */
export function toPdf(figure: Markup): string {
  const { width, height } = figure.element?.attributes ?? {};
  const opacities = new Set<number>();
  const stream = `1 0 0 -1 0 ${height} cm\n${drawn(figure, {}, opacities)}`;
  const fonts = ["Helvetica", "Helvetica-Bold", "Symbol"].map(
    (name) =>
      `/${name}<</Type/Font/Subtype/Type1/BaseFont/${name}${name === "Symbol" ? "" : "/Encoding/WinAnsiEncoding"}>>`,
  );
  const states = [...opacities].map((step) => `/O${step}<</ca ${step / OPACITY_STEPS}/CA ${step / OPACITY_STEPS}>>`);
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    "<</Type/Pages/Kids[3 0 R]/Count 1>>",
    `<</Type/Page/Parent 2 0 R/MediaBox[0 0 ${width} ${height}]/Contents 4 0 R/Resources<</Font<<${fonts.join("")}>>/ExtGState<<${states.join("")}>>>>>>`,
    `<</Length ${stream.length}>>\nstream\n${stream}\nendstream`,
  ];
  let file = "%PDF-1.4\n";
  let index = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [i, object] of objects.entries()) {
    index += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${i + 1} 0 obj\n${object}\nendobj\n`;
  }
  return `${file}${index}trailer\n<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${file.length}\n%%EOF\n`;
}
