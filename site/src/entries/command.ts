// ruin-calculator.mjs, the command.
import instance from "built:code/instance";
import reader from "built:code/reader";
import engine from "built:text/engine";
import instanceSource from "built:text/instance";
import { main } from "../command/main.ts";
import type { Delivery } from "../parts/delivery.ts";
import { start } from "../start.ts";

const absent = (): Promise<never> => Promise.reject(new Error("The command holds no page."));

start({
  engine: async () => ({ packed: engine }),
  part: (async (name) => (name === "instance" ? instance : reader)) as Delivery["part"],
  source: async (name) => (name === "instance" ? instanceSource : absent()),
  singleFile: absent,
});
void main();
