// The files that embeds need, put together from the pieces of the single file, as build/kit.go does.
import { zipSync } from "fflate";
import { unpackScript } from "../parts/packing.ts";
import { loader } from "../runtime.ts";

export const NOTES_ZIP = "ruin-notes.zip";
const NOTES_FOLDER = "_extensions/ruin/";
const MARK = /__ruin_(text|code|file)_(\w+?)__/g;

export async function kitFile(name: string): Promise<Blob> {
  const page = await loader.delivery.singleFile();
  if (name === "ruin.html") return new Blob([page]);
  const texts = new Map(
    [...page.matchAll(/<script id="ruin-(\w+)"[^>]*>(.*?)<\/script>/gs)].map(([, key, text]) => [key, text]),
  );
  const unpacked = (piece: string): Promise<string> => unpackScript(texts.get(piece) ?? "");
  const codes: Record<string, string | undefined> = {
    instance: texts.get("instance"),
    element: await unpacked("element"),
    reader: await unpacked("reader"),
  };
  const templates: Record<string, string> = JSON.parse(await unpacked("kit"));
  const filled = (template = ""): string =>
    template.replace(MARK, (_, kind: string, key: string) => {
      if (kind === "file") return filled(templates[key]);
      return kind === "code" ? (codes[key] ?? "") : JSON.stringify(texts.get(key));
    });
  if (name !== NOTES_ZIP) return new Blob([filled(templates[name])]);
  const notes = Object.entries(templates).filter(([path]) => path.startsWith(NOTES_FOLDER));
  const files = notes.map(([path, template]) => [path, new TextEncoder().encode(filled(template))]);
  return new Blob([zipSync(Object.fromEntries(files), { level: 1 }) as BlobPart]);
}
