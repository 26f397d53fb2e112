// Modules that the build generates.

declare module "built:catalogue" {
  const catalogue: import("./model/catalogue.ts").Catalogue;
  export default catalogue;
}

declare module "built:notices" {
  const notices: string;
  export default notices;
}

declare module "built:page" {
  /** The single-file page, with a {{mark}} for each of its pieces. */
  const page: string;
  export default page;
}

declare module "built:go" {
  /** Runs Go's wasm_exec.js with a scope in place of the global object, and with the given setTimeout. */
  export default function defineGo(scope: object, setTimeout: (run: () => void, delay: number) => unknown): void;
}

declare module "built:text/*" {
  /** A piece of the single file, or the name of the hosted wasm. */
  const text: string;
  export default text;
}

declare module "built:code/*" {
  /** A part's function. parts/delivery.ts says what each gives. */
  export default function part(runtime: object): never;
}

declare module "*.txt" {
  const text: string;
  export default text;
}

declare module "*.css" {
  const text: string;
  export default text;
}
