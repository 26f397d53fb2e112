import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ANSWER, build, needs, project, recipe } from "./recipes.mjs";
import { answer, command, dist, host, input, open, root } from "./support.mjs";

const widget = readFileSync(join(dist, "ruin-widget.mjs"));

const addressOf = (server, output, pattern) =>
  new Promise((resolve, reject) => {
    output.on("data", (text) => pattern.test(text) && resolve(pattern.exec(text)[0]));
    server.on("exit", () => reject(new Error(`${server.spawnfile} ended`)));
  });

// MyST is Jupyter Book 2's engine. It downloads its themes, so an empty one stands in.
test("Jupyter Book 2: the manual's directive, a dark theme, and leaving the page", async (t) => {
  const cwd = project("myst", {
    "ruin-widget.mjs": widget,
    "index.md": `# Ruin theory\n\n${recipe("Jupyter Book 2").markdown}`,
    "myst.yml": "version: 1\nproject: {}\nsite: {template: ./theme}\n",
    "theme/template.yml": "jtex: v1\n",
  });
  build(cwd, "myst build --site --strict");
  const esbuild = ["run", "github.com/evanw/esbuild/cmd/esbuild", "--bundle", "--format=esm", "--log-level=warning"];
  const files = {
    "/index.html": '<!doctype html><main></main><script type="module" src="page.mjs"></script>',
    "/page.mjs": command("go", [...esbuild, "--minify", "site/test/tools/myst-page.mjs"], { cwd: root }),
  };
  const built = (path) => readFileSync(join(cwd, "_build/site", path.startsWith("/content") ? "" : "public", path));
  const { url } = await host(t, (path) => files[path] ?? built(path));
  const page = await open(t, url);
  await answer(page, ANSWER);
  await page.evaluate(() => document.body.setAttribute("style", "background: black"));
  await page.locator(".frame.dark").waitFor();
  const calculator = await page.locator("ruin-calculator").elementHandle();
  await page.evaluate(() => globalThis.leave());
  assert.equal(await calculator.evaluate((element) => element.parentNode), null);
});

test("JupyterLab: the manual's cell, typing in it, and a change from Python", needs("jupyter-lab"), async (t) => {
  const cell = (source) => ({ cell_type: "code", source, metadata: {}, outputs: [], execution_count: null });
  const cells = [
    recipe("Jupyter and marimo").python,
    'calculator.scenario = {**calculator.scenario, "capital": 0}',
  ].map(cell);
  const metadata = { kernelspec: { name: "python3", display_name: "Python 3" } };
  const cwd = project("jupyter", {
    "ruin-widget.mjs": widget,
    "notes.ipynb": JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 4 }),
  });
  const offline = [
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
  ];
  const flags = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser", ...offline];
  const env = { ...process.env, JUPYTER_CONFIG_DIR: cwd, JUPYTER_RUNTIME_DIR: join(cwd, "runtime") };
  const server = spawn("jupyter-lab", flags, { cwd, env, stdio: ["ignore", "ignore", "pipe"] });
  const address = await addressOf(server, server.stderr, /http:\S+token=\w+/);
  // Its own console is not under test.
  const page = await open(t, address.replace("/lab", "/lab/tree/notes.ipynb"), { allow: /^(?!http)/ });
  t.after(() => new Promise((ended) => server.once("exit", ended).kill()));
  const execute = (name, options) =>
    page.evaluate(([name, options]) => void jupyterapp.commands.execute(name, options), [name, options]);
  await page.getByText(/Python 3.*Idle/).waitFor();
  await execute("notebook:run-cell-and-select-next");
  await answer(page, ANSWER);
  await input(page, "capital").fill("");
  await input(page, "capital").pressSequentially("1");
  await answer(page, (0.8 * Math.exp(-0.2)).toFixed(6));
  assert.equal(await page.locator(".jp-CodeCell").count(), 2);
  await page.locator(".jp-CodeCell .cm-content").last().click();
  await execute("notebook:run-cell");
  await answer(page, "0.800000");
  await execute("apputils:change-theme", { theme: "JupyterLab Dark" });
  await page.locator(".frame.dark").waitFor();
});

test("marimo: the manual's cell, typing in it, and a change from Python", needs("marimo"), async (t) => {
  const cells = [
    recipe("Jupyter and marimo").python,
    `import marimo as mo
button = mo.ui.button(label="No capital", on_click=lambda _: setattr(calculator, "scenario", {**calculator.scenario, "capital": 0}))
button`,
  ].map((source) => `@app.cell\ndef _():\n${source.trim().replace(/^/gm, "    ")}\n    return\n`);
  const cwd = project("marimo", {
    "ruin-widget.mjs": widget,
    "notes.py": ["import marimo\napp = marimo.App()\n", ...cells].join("\n"),
  });
  const env = {
    ...process.env,
    MARIMO_SKIP_UPDATE_CHECK: "1",
    PYTHONUNBUFFERED: "1",
    XDG_CONFIG_HOME: cwd,
    XDG_STATE_HOME: cwd,
  };
  const server = spawn("marimo", ["run", "--headless", "--host=127.0.0.1", "notes.py"], {
    cwd,
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const { port } = new URL(await addressOf(server, server.stdout, /http:[\w/.]+:\d+/));
  const page = await open(t, `http://127.0.0.1:${port}`, { allow: /^(?!http)/ });
  t.after(() => new Promise((ended) => server.once("exit", ended).kill()));
  await answer(page, ANSWER);
  await input(page, "capital").fill("");
  await input(page, "capital").pressSequentially("1");
  await answer(page, (0.8 * Math.exp(-0.2)).toFixed(6));
  await page.getByRole("button", { name: "No capital" }).click();
  await answer(page, "0.800000");
  await page.evaluate(() => document.body.classList.replace("light", "dark"));
  await page.locator(".frame.dark").waitFor();
});
