// The part of saxen that is used. It ships no types.
declare module "saxen" {
  type Decode = (text: string) => string;
  export class Parser {
    on(hook: "openTag", handle: (name: string, attributes: () => Record<string, string>, decode: Decode) => void): this;
    on(hook: "closeTag" | "cdata", handle: (text: string) => void): this;
    on(hook: "text", handle: (text: string, decode: Decode) => void): this;
    parse(xml: string): Error | null;
  }
}
