import type { Series } from "../drawing/series.ts";
import { type NumberField, numberFields } from "../model/catalogue.ts";
import { span } from "../model/grids.ts";
import { rangeAround, type Sweep } from "../model/ranges.ts";
import { atFirstCapital, pointsOf } from "../results/answer.ts";
import { chartOptions } from "../results/work.ts";
import { oneByOne, POINTS, type Varied, variedBlocks } from "./varied.ts";
import type { Context, Control, View } from "./view.ts";

interface Swept {
  path: string;
  geometric: boolean;
  varied: Varied[];
}

function fieldOf({ answer, settings }: Context): NumberField | undefined {
  const all = numberFields(answer.scenario);
  return (
    all.find(({ path }) => path === (settings.vary ?? "interest")) ??
    all.find(({ path }) => path !== "horizon") ??
    all[0]
  );
}

/** Those that were typed, for the field that is varied. */
function typedEnds({ settings: { vary = "interest", low, high } }: Context, { path }: NumberField): Partial<Sweep> {
  return vary === path ? { ...(typeof low === "number" && { low }), ...(typeof high === "number" && { high }) } : {};
}

function sweepOf(context: Context, field: NumberField): Sweep {
  const usual = rangeAround(field.param, field.value);
  const [low, high] = [usual.low, usual.high].map((end) => Number(end.toPrecision(3))) as [number, number];
  const ends = { low, high, ...typedEnds(context, field) };
  return { ...ends, geometric: usual.geometric && ends.low > 0 && ends.high > 0 };
}

/** ψ against any one number of the scenario. */
export const sweep: View<Swept> = {
  title: "Vary a parameter",
  controls(context) {
    const field = fieldOf(context);
    if (!field) return [];
    const choices = numberFields(context.answer.scenario).map(({ path, label }): [string, string] => [path, label]);
    const vary = (path: string, { low, high }: Partial<Sweep> = {}) => ({ settings: { vary: path, low, high } });
    const end = (label: string, name: "low" | "high"): Control => ({
      label,
      name,
      value: sweepOf(context, field)[name],
      set: (value?: number) => vary(field.path, { ...typedEnds(context, field), [name]: value }),
    });
    return [
      { label: "Vary", choices, value: field.path, set: (path: string) => vary(path) },
      end("From", "low"),
      end("To", "high"),
    ];
  },
  ask(context, beside) {
    const { answer } = context;
    const field = beside ? numberFields(answer.scenario).find(({ path }) => path === beside.path) : fieldOf(context);
    if (!field) return [{ text: "This scenario has no single number to vary." }];
    const [{ path, param }, { low, high, geometric }] = [field, sweepOf(context, field)];
    const own = span(Math.min(low, high), Math.max(low, high), POINTS, geometric).map((value) =>
      param.range.whole ? Math.round(value) : value,
    );
    const values = beside?.varied.map(({ x }) => x) ?? [...new Set(own)];
    const swept = (varied: Varied[]): Swept => ({ path, geometric, varied });
    return {
      inputs: [atFirstCapital(answer.scenario), chartOptions(answer.options), path, values],
      work: async (signal, report) =>
        swept(await oneByOne(answer, path, values)(signal, (varied) => report(swept(varied)))),
    };
  },
  show({ path, geometric, varied }, context) {
    const { label, value } = numberFields(context.answer.scenario).find((field) => field.path === path) as NumberField;
    const data = [{ x: value, y: pointsOf(context.answer)[0]?.probability }];
    const own: Series = { name: "Your value", kind: "mark", style: 0, data };
    return variedBlocks(varied, context, {
      id: `sweep ${path}`,
      x: { label, log: geometric },
      noun: label.replace(/(^|: )[A-Z](?=[a-z])/g, (initial) => initial.toLowerCase()),
      own,
    });
  },
};
