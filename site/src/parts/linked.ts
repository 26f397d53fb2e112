import element from "built:code/element";
import instance from "built:code/instance";
import reader from "built:code/reader";
import instanceSource from "built:text/instance";
import packedReader from "built:text/reader";
import type { Delivery, PartFunction, Parts } from "./delivery.ts";
import { unpackScript } from "./packing.ts";

const functions: { [Name in keyof Parts]: PartFunction<Name> } = { element, instance, reader };

/** The parts as ordinary code, for pages whose policy lets no text be run as a script. */
export const linkedParts: Pick<Delivery, "part" | "source"> = {
  part: async (name) => functions[name],
  source: async (name) => (name === "instance" ? instanceSource : unpackScript(packedReader)),
};
