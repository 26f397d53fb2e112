import { capital } from "./capital.ts";
import { causes } from "./causes.ts";
import { checks } from "./checks.ts";
import { coefficient } from "./coefficient.ts";
import { horizon } from "./horizon.ts";
import { paths, samplePaths } from "./paths.ts";
import { ratio } from "./ratio.ts";
import { reinsurance } from "./retention.ts";
import { sweep } from "./sweep.ts";
import { target } from "./target.ts";
import { totals } from "./totals.ts";
import { uncertainty } from "./uncertainty.ts";
import type { View } from "./view.ts";

/** The views beside the chart against capital, by the names that links and embeds hold, in the order of their menu. An embed opens on its first. */
export const EXPLORATIONS: Record<string, View> = {
  surplus: samplePaths,
  ratio,
  horizon,
  paths,
  sweep,
  target,
  reinsurance,
  coefficient,
  totals,
  checks,
  causes,
  uncertainty,
};

const VIEWS: Record<string, View> = { capital, ...EXPLORATIONS };

export const viewNamed = (name = ""): View | undefined => (Object.hasOwn(VIEWS, name) ? VIEWS[name] : undefined);
