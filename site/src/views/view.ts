import type { JsonObject } from "../model/json.ts";
import type { Provenance } from "../share/tables.ts";
import type { Job } from "../ui/job.ts";
import { inputs, Part } from "../ui/part.ts";
import { type Answer, provenanceOf } from "./answer.ts";

/** A view that works something out from the answer. */
export abstract class View extends Part {
  static override properties = inputs("answer", "current", "settings");
  declare answer: Answer;
  /** The answer is final or a solver's, and belongs to the present inputs. */
  declare current: boolean;
  /** What the reader has chosen inside the views. A link keeps it, so each value is checked where it is read. */
  settings: JsonObject = {};

  protected set(change: JsonObject): void {
    this.emit<JsonObject>("settings", { ...this.settings, ...change });
  }

  protected get provenance(): Provenance {
    return provenanceOf(this.answer);
  }

  protected abstract compute(): void;
  protected abstract job: Pick<Job<unknown>, "busy" | "stale" | "suspend">;

  protected override willUpdate(): void {
    if (this.current) this.compute();
    else if (this.job.busy || !this.job.stale) this.job.suspend();
  }
}
