import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { api } from "../api.ts";
import { failure } from "../engine/failure.ts";
import type { Claims } from "../ruin.ts";
import { decodeText } from "../share/text.ts";
import { warn } from "./terminal.ts";

async function bytesOf(path: string): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await (path === "-" ? buffer(process.stdin) : readFile(path)));
  } catch (error) {
    throw failure("invalid", `cannot be read (${(error as NodeJS.ErrnoException).code}).`, path);
  }
}

export const textOf = async (path: string): Promise<string> => decodeText(await bytesOf(path));

/** A question that the file leaves open is an error, which lists the answers. */
export async function claimsIn(path: string, answers: unknown): Promise<Claims> {
  const claims = await api.readClaims(new Blob([await bytesOf(path)]), { answers: answers as Record<string, string> });
  const [question] = claims.questions;
  if (question) {
    const choices = question.choices.map(
      ({ value, label }) => `\n  --answer ${JSON.stringify(`${question.key}=${value}`)}  ${label}`,
    );
    throw failure("invalid", question.text + choices.join(""), `answers.${question.key}`);
  }
  claims.notes.forEach(warn);
  if (claims.leftOut.length > 0) warn(`Rows left out: ${claims.leftOut.length}. read-claims lists them.`);
  return claims;
}
