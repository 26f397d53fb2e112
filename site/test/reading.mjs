import assert from "node:assert/strict";
import { Reader, readBytes } from "../../.cache/units.mjs";

function unwrap({ value, error }) {
  if (error) throw Object.assign(new Error(error.message), error);
  return value;
}

/** The claims in a file's content, with the dates that the page shows. */
export async function read(content, answers = {}) {
  const reader = new Reader();
  unwrap(reader.open(await readBytes(new Blob([content]))));
  const { span, decisions } = unwrap(reader.forPage(answers));
  return { ...unwrap(reader.claims(answers)), span, decisions };
}

/** Reads a file that asks exactly these questions, in this order. */
export async function answering(content, answers = {}) {
  const given = {};
  for (const [key, value] of Object.entries(answers)) {
    const { questions } = await read(content, given);
    assert.deepEqual([questions.length, questions[0]?.key], [1, key]);
    assert.ok(questions[0].choices.some((choice) => choice.value === value));
    given[key] = value;
  }
  const claims = await read(content, given);
  assert.deepEqual(claims.questions, []);
  return claims;
}
