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
  /** The single-file page, with a <!--start--> and a <!--script--> mark. */
  const page: string;
  export default page;
}

declare module "built:go" {
  /** Runs Go's wasm_exec.js with a scope in place of the global object, and with the given setTimeout. */
  export default function defineGo(scope: object, setTimeout: (run: () => void, delay: number) => unknown): void;
}

// Each of these is a bundle inside a function, so that it can be called here or sent to a worker as text.
declare module "built:engine/instance" {
  export default function load(): typeof import("./engine/instance.ts");
}

declare module "built:claims/reader" {
  export default function load(): typeof import("./claims/reader.ts");
}

declare module "*.css" {
  const text: string;
  export default text;
}
