// SVG and HTML as text, for where there is no document: exports, and Node.

/** Text that is markup already. Anything else is escaped. One that is a single element keeps what it was made of. */
export class Markup {
  constructor(
    readonly text: string,
    readonly element?: { name: string; attributes: Attributes; content: Content },
  ) {}
}

export type Content = Markup | string | number | undefined | false | Content[];
export type Attributes = Record<string, string | number | undefined>;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export const escaped = (text: string): string => text.replace(/[&<>]/g, (letter) => ENTITIES[letter] as string);

function written(content: Content): string {
  if (content === undefined || content === false) return "";
  if (Array.isArray(content)) return content.map(written).join("");
  return content instanceof Markup ? content.text : escaped(String(content));
}

export function tag(name: string, attributes: Attributes = {}, ...content: Content[]): Markup {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${String(value).replace(/[&<>"]/g, (letter) => ENTITIES[letter] as string)}"`,
  );
  return new Markup(`<${name}${pairs.join("")}>${written(content)}</${name}>`, { name, attributes, content });
}
