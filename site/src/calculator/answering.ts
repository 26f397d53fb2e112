import type { ReactiveElement } from "lit";
import { type Edit, edited, formIsUnreadable } from "../document/edits.ts";
import type { Store } from "../document/store.ts";
import type { Inputs } from "../document/stored.ts";
import type { Grid } from "../model/grids.ts";
import type { Answer, Model, Theory } from "../results/answer.ts";
import { knownModel, modelOf, runWork, theoryOf } from "../results/answering.ts";
import { keyOf } from "../results/work.ts";
import type { RuinError } from "../ruin.ts";
import { Job } from "../ui/job.ts";
import { Frames } from "./frames.ts";

/** A lone edit is answered at once. Edits closer together than this wait for the last. */
const RAPID_MS = 60;
/** A slider that has rested so long gets the full answer. */
const SLIDER_REST_MS = 250;

interface Host extends ReactiveElement {
  store: Store;
  /** The capitals of the main chart, for a preview of these inputs. */
  gridFor(inputs: Inputs): Grid | undefined;
}

const inputsOf = ({ scenario, options = {} }: Inputs): unknown => [scenario, options];

/** Follows the document's inputs: has each draft checked, and answers the last one that was accepted. */
export class Answering {
  /** More edits are likely to follow at once, so the answers are only previews. */
  sliding = false;
  /** Why a slider's last value was taken back. */
  sliderStop?: RuinError;
  /** The present model, with the results that have come for it. While a slider moves, it is the latest preview. */
  answer?: Answer;
  /** The latest answers that have a probability, and that have its theory too. They hold the place of the next. */
  withResult?: Answer;
  withTheory?: Answer;
  readonly checking: Job<void>;
  readonly running: Job<Answer>;
  readonly theory: Job<Theory>;
  readonly #host: Host;
  readonly #frames = new Frames({
    shown: (inputs, answer) => {
      this.answer = this.withResult = this.withTheory = answer;
      this.#accept(inputs);
    },
    refused: (inputs, error) => this.#refused(inputs, error),
  });
  #isWaiting = false;
  #timer?: ReturnType<typeof setTimeout>;
  #lastEdit = Number.NEGATIVE_INFINITY;
  #slidDraft?: Inputs;
  #openings = 0;

  constructor(host: Host) {
    this.#host = host;
    this.checking = new Job(host, { headline: true });
    this.running = new Job(host, { headline: true });
    this.theory = new Job(host);
  }

  /** The engine's objection to the inputs, or to the method that they ask for. */
  get error(): RuinError | undefined {
    return this.checking.error ?? this.running.error;
  }

  get isUnreadable(): boolean {
    return formIsUnreadable(this.#host.store.value);
  }

  /** The answer belongs to other inputs than those in the form. */
  get isBehind(): boolean {
    const stored = this.#host.store.value;
    return this.isUnreadable || (!this.sliding && (stored.draft !== undefined || !knownModel(stored)));
  }

  /** The probability on show belongs to earlier inputs. */
  get isStale(): boolean {
    return this.isBehind || !this.answer?.result;
  }

  get busy(): boolean {
    return this.sliding || this.#isWaiting || [this.checking, this.running, this.theory].some(({ busy }) => busy);
  }

  edit(edit: Edit): void {
    const [{ store }, now] = [this.#host, performance.now()];
    const isRapid = now - this.#lastEdit < RAPID_MS;
    // A slider is only taken back where that loses nothing that was typed.
    const isOnlySlid = edit.sliding && (!store.value.draft || store.value.draft === this.#slidDraft);
    store.change(edited(store.value, edit));
    const draft = store.value.draft as Inputs;
    [this.#lastEdit, this.sliderStop, this.#slidDraft] = [now, undefined, isOnlySlid ? draft : undefined];
    const grid = isOnlySlid && this.#host.gridFor(draft);
    if (!grid) this.rest();
    if (!grid && !isRapid) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.rest(), grid ? SLIDER_REST_MS : RAPID_MS);
    [this.sliding, this.#isWaiting] = [Boolean(grid), !grid];
    if (!grid) return;
    for (const job of [this.checking, this.running, this.theory]) job.suspend();
    this.#frames.ask(draft, grid);
  }

  rest(): void {
    clearTimeout(this.#timer);
    this.#frames.drop();
    [this.sliding, this.#isWaiting] = [false, false];
    this.#host.requestUpdate();
  }

  update(): void {
    const { value: stored, openings } = this.#host.store;
    if (openings !== this.#openings) {
      [this.#openings, this.sliderStop] = [openings, undefined];
      this.rest();
    }
    if (this.sliding || this.#isWaiting) return;
    const model = knownModel(stored);
    // A draft is checked first, as it is likely to replace the inputs. If it is refused, they are answered all the same.
    const unchecked = stored.draft ?? (model ? undefined : stored);
    if (unchecked)
      this.checking.ask({ inputs: [inputsOf(unchecked), openings], work: (signal) => this.#check(unchecked, signal) });
    else this.checking.suspend();
    if (model && !(this.checking.busy && this.answer?.curve)) this.#answerFor(model);
  }

  /** The answer stays the same object while nothing in it changes, so that the views need not be drawn again. */
  #answerFor(model: Model): void {
    this.running.ask({ inputs: inputsOf(model), work: runWork(model) });
    this.theory.ask({ inputs: inputsOf(model), work: (signal) => theoryOf(model, signal) });
    const next: Answer = { ...this.running.current, ...model, theory: this.theory.current };
    const keys = ["scenario", "result", "finished", "theory"] as const;
    if (keys.some((key) => next[key] !== this.answer?.[key])) this.answer = next;
    if (next.result || this.running.error) this.withResult = next.result && this.answer;
    if (next.theory && (next.result || !this.running.busy)) this.withTheory = this.answer;
  }

  async #check(inputs: Inputs, signal: AbortSignal): Promise<void> {
    const { store } = this.#host;
    const isDraft = inputs === store.value.draft;
    try {
      await modelOf(inputs, signal);
      if (isDraft && !signal.aborted) this.#accept(inputs);
    } catch (error) {
      if (isDraft && !signal.aborted) await modelOf(store.value, signal).catch(() => {});
      if (signal.aborted || !this.#refused(inputs, error as RuinError)) throw error;
    }
  }

  /** A checked draft takes the place of the inputs. A later one stays to be checked. */
  #accept(checked: Inputs): void {
    const [{ store }, { scenario, options }] = [this.#host, checked];
    store.change({ scenario, options, ...(keyOf(store.value.draft) === keyOf(checked) && { draft: undefined }) });
  }

  /** Takes back a value that came from a slider, and says whether it did. */
  #refused(draft: Inputs, error: RuinError): boolean {
    const { store } = this.#host;
    const isTakenBack = draft === this.#slidDraft && draft === store.value.draft && error.field !== "maxSeconds";
    if (isTakenBack) {
      this.sliderStop = error;
      store.change({ draft: undefined });
    }
    return isTakenBack;
  }
}
