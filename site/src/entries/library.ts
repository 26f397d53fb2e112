// ruin.js and ruin.mjs, which hold everything.
import element from "built:text/element";
import engine from "built:text/engine";
import instance from "built:text/instance";
import kit from "built:text/kit";
import reader from "built:text/reader";
import starter from "built:text/starter";
import { linkedParts } from "../parts/linked.ts";
import { assemble } from "../parts/single-file.ts";
import { start } from "../start.ts";

const pieces = { element, engine, instance, kit, reader, starter };

export const ruin = start({
  ...linkedParts,
  engine: async () => ({ packed: engine }),
  singleFile: async () => assemble((piece) => pieces[piece]),
});
