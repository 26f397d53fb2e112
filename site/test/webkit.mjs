// Drives WebKitGTK through WebDriver. Playwright drives only a WebKit of its own build.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { onPath, scratch } from "./support.mjs";

const POLL_MS = 100;
const PATIENCE_MS = 60_000;

export const webKitMissing = !["WebKitWebDriver", "xvfb-run"].every(onPath) && "webkit2gtk-driver or xvfb is missing";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function until(attempt, what) {
  for (const started = Date.now(); Date.now() - started < PATIENCE_MS; await sleep(POLL_MS)) {
    const value = await attempt();
    if (value) return value;
  }
  throw new Error(`WebKit: gave up waiting for ${what}`);
}

export async function openInWebKit(t) {
  const port = await freePort();
  const env = { ...process.env, XDG_CACHE_HOME: scratch, XDG_DATA_HOME: scratch, TMPDIR: scratch };
  // In a process group of its own, so that the display, the driver and the browser end together.
  const driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
    env,
  });
  t.after(async () => {
    if (driver.exitCode !== null) return;
    process.kill(-driver.pid);
    await once(driver, "exit");
  });
  const send = async (path, body) => {
    const response = await fetch(
      `http://127.0.0.1:${port}${path}`,
      body && { method: "POST", body: JSON.stringify(body) },
    );
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}. ${value.message}`);
    return value;
  };
  await until(() => send("/status").catch(() => false), "the driver");
  const { sessionId } = await send("/session", { capabilities: {} });
  const order = (path, body) => send(`/session/${sessionId}${path}`, body);
  const evaluate = (run, ...args) => order("/execute/sync", { script: `return (${run})(...arguments)`, args });
  return {
    evaluate,
    goto: (url) => order("/url", { url }),
    waitFor: (run, ...args) => until(() => evaluate(run, ...args), args.join(": ")),
    click: (element) => order(`/element/${Object.values(element)[0]}/click`, {}),
  };
}
