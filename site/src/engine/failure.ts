import type { RuinError } from "../ruin.ts";

export function failure(code: RuinError["code"], message: string, field?: string): RuinError {
  return Object.assign(new Error(field ? `${field}: ${message}` : message), { code }, field ? { field } : {});
}
