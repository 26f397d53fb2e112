/** The bundles that are loaded only when needed. build/parts.go lists their entries. */
export interface Parts {
  element: typeof import("../element/element.ts");
  instance: typeof import("../engine/instance.ts");
  reader: typeof import("../reader/reader.ts");
}

/** The parts that also run in workers. */
export type ServedPart = "instance" | "reader";

/** What a part is built into: a function that takes the shared state, and gives the entry's exports. */
export type PartFunction<Name extends keyof Parts> = (runtime: object) => Parts[Name];

/** The texts that the single file is made of. All but the starter and the instance are packed. */
export type Piece = keyof Parts | "starter" | "engine" | "kit";

/** The wasm, packed into text, or the address of the file. */
export type EngineSource = { packed: string } | { url: string };

/** How one of the built files gets at the rest of Ruin. Each entry in entries/ gives one. */
export interface Delivery {
  engine(): Promise<EngineSource>;
  part<Name extends keyof Parts>(name: Name): Promise<PartFunction<Name>>;
  /** The part's function as the build wrote it. Its toString() would hold whatever a later bundler made of it. */
  source(name: ServedPart): Promise<string>;
  /** The text of ruin.html. */
  singleFile(): Promise<string>;
}
