// The copies of the document that leave the page, and what the user is told about each.
import { formIsUnreadable } from "../document/edits.ts";
import { listsClaims, packFiles, withFiles, withoutClaims } from "../document/files.ts";
import { toFragment } from "../document/link.ts";
import { toSaved } from "../document/saved.ts";
import type { Stored } from "../document/stored.ts";
import { modelOf } from "../results/answering.ts";
import { copy, download, LARGEST_SCENARIO_FILE, offlinePage } from "../share/files.ts";
import { linkTo } from "./history.ts";

export interface Message {
  text: string;
  problem?: boolean;
  /** A link left the file of claims out, and the user may ask for one with it. */
  offersClaims?: boolean;
}

/** What a copy holds that the user may not expect. */
async function cautionsOn(copied: Stored): Promise<string[]> {
  const isRefused =
    copied.draft &&
    (await modelOf(copied.draft).then(
      () => false,
      () => true,
    ));
  const names = [
    ...new Set(
      [copied.claims, copied.fitted].flatMap((choices) =>
        choices && copied.files?.[choices.file] ? choices.name : [],
      ),
    ),
  ];
  return [
    ...(isRefused || formIsUnreadable(copied)
      ? ["It holds an input that is not valid, together with the last valid ones."]
      : []),
    ...(names.length > 0 ? [`It holds all of ${names.join(" and ")}, so whoever gets it can read your claims.`] : []),
    ...(names.length === 0 && listsClaims(copied)
      ? ["It holds the amounts of the claims, which the model lists."]
      : []),
  ];
}

export async function copyLink(stored: Stored, withClaims: boolean): Promise<Message> {
  const copied = withClaims ? withFiles(stored) : withoutClaims(stored);
  const fragment = toFragment(copied);
  if (!fragment)
    return {
      text: `${withClaims ? "These claims are" : "This scenario is"} too large for a link. Use Save.`,
      problem: true,
    };
  const [link, offersClaims] = [linkTo(fragment), !withClaims && stored.claims !== undefined];
  const isCopied = await copy(link);
  const cautions = [
    ...(await cautionsOn(withClaims ? copied : stored)),
    ...(offersClaims ? ["Your file of claims is not in it."] : []),
  ];
  return {
    text: (isCopied ? ["The link is copied.", ...cautions] : [...cautions, `Copy this link: ${link}`]).join(" "),
    offersClaims,
  };
}

async function aboutFile(copied: Stored, more: string[] = []): Promise<Message | undefined> {
  const cautions = [...(await cautionsOn(copied)), ...more];
  return cautions.length > 0 ? { text: ["The file is saved.", ...cautions].join(" ") } : undefined;
}

export async function save(stored: Stored): Promise<Message | undefined> {
  await packFiles(stored);
  const textOf = (copied: Stored): string => `${JSON.stringify(toSaved(copied), null, 2)}\n`;
  const whole = withFiles(stored);
  const fits = textOf(whole).length <= LARGEST_SCENARIO_FILE;
  download("ruin-scenario.json", textOf(fits ? whole : stored), "application/json");
  return fits
    ? aboutFile(whole)
    : aboutFile(stored, ["Your file of claims is too large to go with it, so keep that too."]);
}

export async function downloadOffline(stored: Stored): Promise<Message | undefined> {
  try {
    await packFiles(stored);
    download("ruin.html", await offlinePage(withFiles(stored)), "text/html");
    return aboutFile(withFiles(stored));
  } catch (error) {
    return {
      text: `The offline copy was not made. Check the connection and try again. ${(error as Error).message}`,
      problem: true,
    };
  }
}
