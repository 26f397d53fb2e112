// Typesets the engine's equations, which are written in a line: 10·(1/(1 − 100·R) − 1) = 1200·R.
// The build's TeX library would add 160 kB to the page for these few signs.
import { type Content, type Markup, tag } from "./markup.ts";

const TOKEN = /\d+\.?\d*(?:e[-+−]\d+)?|\S/gu;
const SIGNS = ["+", "−", "="];

/** A part of a formula. As an exponent, under a root or in a fraction it does without its brackets. */
interface Term {
  whole: Content;
  bare: Content;
}

const row = (...content: Content[]): Markup => tag("mrow", {}, content);
const operator = (sign: string): Markup => tag("mo", {}, sign);
const plain = (content: Content): Term => ({ whole: content, bare: content });

function number(text: string): Markup {
  const [mantissa = "", power] = text.split("e");
  if (power === undefined) return tag("mn", {}, mantissa);
  const exponent = String(Number(power.replace("−", "-"))).replace("-", "−");
  return row(tag("mn", {}, mantissa), operator("×"), tag("msup", {}, tag("mn", {}, "10"), tag("mn", {}, exponent)));
}

export function typeset(equation: string): Markup {
  const tokens: string[] = equation.match(TOKEN) ?? [];
  const takes = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const atEnd = (): boolean => tokens.length === 0 || tokens[0] === ")";

  function atom(): Term {
    if (takes("√")) return plain(tag("msqrt", {}, atom().bare));
    if (takes("E")) return plain(row(tag("mi", { mathvariant: "normal" }, "E"), tag("mspace", { width: "0.2em" })));
    const token = tokens.shift() ?? "";
    if (token !== "(") return plain(/^\d/.test(token) ? number(token) : tag("mi", {}, token));
    const bare = row(sum());
    takes(")");
    return { whole: row(operator("("), bare, operator(")")), bare };
  }

  function power(): Term {
    const base = atom();
    const exponent = takes("^") ? atom().bare : takes("²") && tag("mn", {}, "2");
    return exponent ? plain(tag("msup", {}, base.whole, exponent)) : base;
  }

  function factor(): Content {
    const above = power();
    return takes("/") ? tag("mfrac", {}, above.bare, power().bare) : above.whole;
  }

  function sum(): Content[] {
    const parts: Content[] = [];
    while (!atEnd()) parts.push([...SIGNS, "·"].includes(tokens[0] ?? "") ? operator(tokens.shift() ?? "") : factor());
    return parts;
  }

  return tag("math", { displaystyle: "true", "aria-label": equation }, sum());
}
