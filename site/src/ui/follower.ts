import type { Store } from "../document/store.ts";
import type { Stored } from "../document/stored.ts";
import { Part } from "./part.ts";

/** A part that shows some of the document: its own, or else that of the nearest calculator or page around it. */
export abstract class Follower extends Part {
  declare store: Store;
  #unlisten?: () => void;

  protected get stored(): Stored {
    return this.store.value;
  }

  /** What it shows of the document. It is drawn again when one of these changes. */
  protected abstract followed(stored: Stored): unknown[];

  override connectedCallback(): void {
    this.store ??= ((this.parentElement as Element).closest("ruin-workbench, ruin-app") as Follower).store;
    let last = this.followed(this.stored);
    this.#unlisten = this.store.listen(() => {
      const now = this.followed(this.stored);
      if (now.some((value, i) => value !== last[i])) this.requestUpdate();
      last = now;
    });
    super.connectedCallback();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#unlisten?.();
  }
}
