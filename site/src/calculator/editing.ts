import type { ReactiveControllerHost } from "lit";
import type { Edit } from "../form/field.ts";
import type { Description } from "../model/catalogue.ts";
import type { Grid } from "../model/grids.ts";
import { type JsonObject, withValue } from "../model/json.ts";
import { OPTIONS } from "../model/statement.ts";
import { Job } from "../ui/job.ts";
import type { Answer } from "../views/answer.ts";
import { answerWork, previewWork } from "./answering.ts";

/** A lone edit is calculated at once. Edits closer together than this wait for the last. */
const SETTLE_MS = 60;
/** A slider that has rested so long gets the full answer. */
const SLIDER_REST_MS = 250;

interface Host extends ReactiveControllerHost {
  /** Whether some field's text cannot be read. */
  hasUnreadableField(): boolean;
  /** The engine has found nothing wrong with the scenario. */
  accepted(): void;
  gridWhileSliding(answer: Answer, scenario: JsonObject): Grid;
}

/** A scenario being edited, and the answer that follows it. */
export class Editing {
  scenario: JsonObject = {};
  options: JsonObject = {};
  /** That of the last valid scenario. */
  description?: Description;
  unreadable = false;
  sliding = false;
  readonly answer: Job<Answer>;
  readonly #host: Host;
  #timer?: ReturnType<typeof setTimeout>;
  #lastEdit = 0;
  #previewing = false;

  constructor(host: Host) {
    this.#host = host;
    this.answer = new Job(host, { headline: true });
  }

  edit({ path, value, unreadable, sliding }: Edit): void {
    if (!unreadable && path.startsWith(`${OPTIONS}.`))
      this.options = withValue(this.options, path.slice(OPTIONS.length + 1), value);
    else if (!unreadable) this.scenario = withValue(this.scenario, path, value);
    this.sliding = Boolean(sliding && this.answer.value) && !this.#host.hasUnreadableField();
    const now = performance.now();
    const wait = this.sliding ? SLIDER_REST_MS : now - this.#lastEdit < SETTLE_MS ? SETTLE_MS : 0;
    this.#lastEdit = now;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.recompute(), wait);
    this.#host.requestUpdate();
    if (this.sliding) void this.#preview();
    else this.answer.suspend();
  }

  recompute(): void {
    clearTimeout(this.#timer);
    this.sliding = false;
    this.unreadable = this.#host.hasUnreadableField();
    this.#host.requestUpdate();
    if (this.unreadable) return;
    const { scenario, options } = this;
    const accepted = (description: Description): void => {
      this.description = description;
      this.#host.accepted();
      this.#host.requestUpdate();
    };
    void this.answer.start([scenario, options], answerWork(scenario, options, accepted));
  }

  /** Each preview runs to its end, and the next takes the slider's latest place. Cancelling them would show none. */
  async #preview(): Promise<void> {
    if (this.#previewing) return;
    this.#previewing = true;
    for (let shown: JsonObject | undefined; this.sliding && shown !== this.scenario; ) {
      shown = this.scenario;
      const grid = this.#host.gridWhileSliding(this.answer.value as Answer, shown);
      if (await this.answer.start(["preview", shown], previewWork(shown, this.options, grid)))
        this.description = this.answer.value?.description;
    }
    this.#previewing = false;
  }
}
