import page from "built:page";
import type { Piece } from "./delivery.ts";

/** Puts ruin.html together again. */
export const assemble = (textOf: (piece: Piece) => string): string =>
  page.replace(/\{\{(\w+)\}\}/g, (_, piece: Piece) => textOf(piece));
