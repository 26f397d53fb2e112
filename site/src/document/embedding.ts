// What an embed's settings mean.
import type { Stored } from "./stored.ts";

export const namesIn = (list: string): string[] => list.split(/[\s,]+/).filter(Boolean);

export const viewsOf = ({ views }: Stored): string[] => namesIn(views ?? "answer capital table");

/** Without a list, every field may be edited. */
export const mayEdit = (path: string, editable?: string[]): boolean =>
  !editable || editable.some((allowed) => `${path}.`.startsWith(`${allowed}.`));

export const noSuchField = (path: string): string => `This scenario has no field "${path}".`;

/** One year in 200, as Solvency II asks. */
export const SOLVENCY_TARGET = 0.005;
const COURSE_TARGET = 0.01;

/** The page and an embed were released with different targets for a document that has none. */
export const targetOf = ({ target }: Stored, onPage: boolean): number =>
  target ?? (onPage ? COURSE_TARGET : SOLVENCY_TARGET);
