import { Parser } from "saxen";

export type Attributes = Record<string, string | undefined>;

export interface Visitor {
  open?(name: string, attributes: () => Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Walks a document, with its entities decoded and its names stripped of their prefixes. */
export function walk(xml: string, visitor: Visitor): void {
  new Parser()
    .on("openTag", (name, attributes, decode) =>
      visitor.open?.(local(name), () => {
        const plain: Attributes = {};
        for (const [key, value] of Object.entries(attributes())) plain[local(key)] = decode(value);
        return plain;
      }),
    )
    .on("text", (text, decode) => visitor.text?.(decode(text)))
    .on("cdata", (text) => visitor.text?.(text))
    .on("closeTag", (name) => visitor.close?.(local(name)))
    .parse(xml);
}

/** The attributes of each element of a name, inside an element of another name if one is given. */
export function elements(xml: string, wanted: string, parent?: string): Attributes[] {
  const found: Attributes[] = [];
  let inside = parent === undefined;
  walk(xml, {
    open(name, attributes) {
      if (name === parent) inside = true;
      else if (inside && name === wanted) found.push(attributes());
    },
    close(name) {
      if (name === parent) inside = false;
    },
  });
  return found;
}

export const isTrue = (attribute?: string): boolean => attribute === "1" || attribute === "true";
