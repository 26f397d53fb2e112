import type { Delivery, Parts, ServedPart } from "./delivery.ts";

/** Loads each part once, and only when it is asked for. */
export class Loader {
  delivery!: Delivery;
  #runtime!: object;
  #loaded = new Map<keyof Parts, Promise<unknown>>();
  #addresses = new Map<ServedPart, Promise<string>>();

  begin(delivery: Delivery, runtime: object): void {
    this.delivery = delivery;
    this.#runtime = runtime;
  }

  load<Name extends keyof Parts>(name: Name): Promise<Parts[Name]> {
    return once(this.#loaded, name, async () => (await this.delivery.part(name))(this.#runtime)) as Promise<
      Parts[Name]
    >;
  }

  async workerScript(name: ServedPart): Promise<string> {
    return `${await this.delivery.source(name)}().serve()`;
  }

  /** From file:// a worker can come only from a Blob. */
  workerAddress(name: ServedPart): Promise<string> {
    return once(this.#addresses, name, async () => {
      const script = await this.workerScript(name);
      return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
    });
  }
}

function once<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}
