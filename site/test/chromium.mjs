import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

export function find() {
  const names = process.env.CHROMIUM ? [process.env.CHROMIUM] : NAMES;
  const folders = ["", ...process.env.PATH.split(delimiter)];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function launch() {
  const args = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  return chromium.launch({ executablePath: find(), args });
}

// Run as a program, it makes sure that there is a Chromium.
if (process.argv[1] === fileURLToPath(import.meta.url) && !find()) {
  if (!process.env.CHROMIUM && process.getuid?.() === 0 && existsSync("/usr/bin/apt-get")) {
    execSync("apt-get update -qq && apt-get install -y -qq chromium", { stdio: "inherit" });
  } else {
    console.error(
      "The tests need Chromium. Install it (Debian: sudo apt-get install chromium), or set CHROMIUM to Chrome.",
    );
    process.exit(1);
  }
}
