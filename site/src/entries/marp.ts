// ruin-marp.mjs: an engine for Marp's command, which turns each fenced ruin block into a calculator.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

type Rule = (tokens: { info: string; content: string }[], at: number, ...rest: unknown[]) => string;

interface Marp {
  use(plugin: (markdown: { renderer: { rules: { fence: Rule } } }) => void): Marp;
}

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

const isRuin = ({ info }: { info: string }): boolean => info?.trim() === "ruin";

function calculator(block: string): string {
  const words = [beside("ruin-calculator.mjs"), "embed", "-", "--slide", "--script="];
  try {
    return execFileSync(process.execPath, words, {
      input: block,
      encoding: "utf8",
      stdio: "pipe",
      maxBuffer: Infinity,
    });
  } catch (error) {
    throw new Error(String((error as { stderr?: string }).stderr ?? error));
  }
}

export default ({ marp }: { marp: Marp }): Marp =>
  marp.use(({ renderer: { rules } }) => {
    const { fence } = rules;
    rules.fence = (tokens, at, ...rest) => {
      const token = tokens[at];
      if (!token || !isRuin(token)) return fence(tokens, at, ...rest);
      // The deck carries the script, so that it is one file.
      const script =
        at === tokens.findLastIndex(isRuin) ? `<script>${readFileSync(beside("ruin.js"), "utf8")}</script>` : "";
      return calculator(token.content) + script;
    };
  });
