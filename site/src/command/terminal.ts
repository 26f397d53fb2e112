const BAR_LETTERS = 24;
const REDRAW_MS = 200;

export const warn = (text: string): void => void process.stderr.write(`ruin-calculator: ${text}\n`);

/** Shows on a terminal that the work goes on, and how far it is where that is known. */
export async function withProgress<T>(work: (report: (share: number) => void) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work(() => {});
  const start = performance.now();
  let done: number | undefined;
  const timer = setInterval(() => {
    const seconds = `${((performance.now() - start) / 1000).toFixed(1)} s`;
    const bar = done
      ? `[${"#".repeat(Math.round(BAR_LETTERS * done)).padEnd(BAR_LETTERS)}] ${Math.round(100 * done)}%`
      : "Working";
    process.stderr.write(`\r\x1b[K${bar} ${seconds}`);
  }, REDRAW_MS);
  try {
    return await work((share) => {
      done = Math.min(share, 1);
    });
  } finally {
    clearInterval(timer);
    process.stderr.write("\r\x1b[K");
  }
}
