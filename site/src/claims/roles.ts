// The menus above a file's columns, by which the user gives each its role.
import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Answers } from "../reader/inquiry.ts";
import { answerFor, NONE, ROLES, type Role } from "../reader/roles.ts";
import { textOf } from "../ui/part.ts";

export type Roles = Record<Role, number[]>;

const ADD = "+";
const ALL = Object.keys(ROLES) as Role[];

/** The answers that give a column a role, alone or added to the columns that have it, and take away any other. */
function reassigned(names: string[], roles: Roles, column: number, choice: string): Answers {
  const answers: Answers = {};
  for (const role of ALL) {
    const others = roles[role].filter((each) => each !== column);
    if (choice === role) answers[role] = answerFor(names, [column]);
    else if (choice === ADD + role)
      answers[role] = answerFor(
        names,
        [...others, column].sort((a, b) => a - b),
      );
    else if (others.length < roles[role].length) answers[role] = answerFor(names, others);
  }
  // The amounts come from one or the other.
  if (choice === "amount") Object.assign(answers, { bands: NONE, bandEnd: NONE });
  return answers;
}

export const roleOf = (roles: Roles, column: number): Role | undefined =>
  ALL.find((role) => roles[role].includes(column));

export function roleMenu(
  names: string[],
  roles: Roles,
  column: number,
  choose: (answers: Answers) => void,
): TemplateResult {
  const own = roleOf(roles, column);
  const choices = ALL.flatMap((role) => {
    const { label, adds } = ROLES[role];
    const joins = adds && roles[role].some((other) => other !== column);
    return [[role, label], ...(joins ? [[ADD + role, `Add to: ${label}`]] : [])];
  });
  const chosen = own === undefined ? NONE : roles[own].length > 1 ? ADD + own : own;
  return html`<select aria-label="Use of ${names[column]}" @change=${(event: Event) => choose(reassigned(names, roles, column, textOf(event)))}>
    ${[[NONE, "Not used"], ...choices].map(([value, label]) => html`<option value=${value} .selected=${live(value === chosen)}>${label}</option>`)}
  </select>`;
}
