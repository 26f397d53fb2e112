import { unzipSync } from "fflate";
import { failure } from "../../engine/failure.ts";
import { decodeText } from "../../share/text.ts";
import { LARGEST_FILE, PAST_LIMIT } from "../bytes.ts";
import { elements } from "./xml.ts";

export interface Relationship {
  id?: string;
  /** The last word of its type, such as "worksheet". */
  type: string;
  path: string;
}

/** Names in a package ignore case (ECMA-376, part 2), and writers differ on slashes and escapes. */
function canonical(path: string): string {
  const steps: string[] = [];
  const unescaped = path.replace(/(%[0-9a-f]{2})+/gi, (escapes) => {
    const bytes = escapes.split("%").slice(1);
    return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => Number.parseInt(byte, 16)));
  });
  for (const step of unescaped.toLowerCase().split(/[\\/]/))
    if (step === "..") steps.pop();
    else if (step && step !== ".") steps.push(step);
  return steps.join("/");
}

/** The parts of a zip file. */
export class Archive {
  readonly #parts: Map<string, Uint8Array>;

  constructor(bytes: Uint8Array) {
    let size = 0;
    // Unpacking holds each part to its declared size.
    const fits = (entry: { originalSize: number }): boolean => {
      size += entry.originalSize;
      return size <= LARGEST_FILE;
    };
    const parts = unzipSync(bytes, { filter: fits });
    if (size > LARGEST_FILE) throw failure("limit", `Unpacked, this workbook ${PAST_LIMIT}`);
    this.#parts = new Map(Object.entries(parts).map(([path, content]) => [canonical(path), content]));
  }

  has(path: string): boolean {
    return this.#parts.has(canonical(path));
  }

  text(path: string): string {
    const bytes = this.#parts.get(canonical(path));
    if (!bytes)
      throw failure(
        "invalid",
        `This workbook is damaged: its part ${path} is missing. Open it in a spreadsheet and save it again.`,
      );
    return decodeText(bytes);
  }

  /** What a part refers to. The package itself is the part "". */
  relationships(part: string): Relationship[] {
    const path = canonical(part);
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    const list = `${folder}_rels/${path.slice(folder.length)}.rels`;
    if (!this.has(list)) return [];
    return elements(this.text(list), "Relationship").map(({ Id, Type = "", Target = "" }) => {
      // Some writers give a path from the root without its slash.
      const fromRoot = /^[\\/]/.test(Target) || (!this.has(folder + Target) && this.has(Target));
      return {
        id: Id,
        type: Type.slice(Type.lastIndexOf("/") + 1).toLowerCase(),
        path: fromRoot ? Target : folder + Target,
      };
    });
  }
}
