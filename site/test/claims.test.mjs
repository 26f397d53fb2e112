import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, downloaded, input, OPENING, open, scratchFile, singleFile, tab, view } from "./support.mjs";
import { workbook } from "./workbook.mjs";

const drop = (page, name, text) =>
  page.evaluate(
    ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, text],
  );

test("from the synthetic sample to the capital for 0.5% over one year, in four actions", async (t) => {
  const page = await open(t, singleFile, { offline: true });
  await tab(page, "Your claims");
  await page.getByRole("button", { name: "Try a synthetic sample" }).click();
  await page.getByRole("button", { name: "Use this fit" }).click();
  await input(page, "premium.loading").fill("30%");
  await answer(page, "Ruin within 1 year");
  const sentence = page.locator(".explorer :not(.stale) > .finding");
  const capital = Number(/falls to 0\.5% with a capital of about ([\d.]*\d)/.exec(await sentence.textContent())[1]);

  // The sample is drawn from a known model, whose own capital the fitted one has to be near.
  const truth = await page.evaluate(() =>
    ruin.solve(
      {
        model: "continuous",
        capital: 0,
        horizon: 1,
        claims: { law: "pareto", shape: 2.2, scale: 4, shift: 1 },
        arrivals: { process: "poisson", rate: 60 },
        premium: { process: "linear", loading: 0.3 },
      },
      { target: 0.005, method: "rare-event" },
    ),
  );
  assert.ok(capital > truth.value / 2 && capital < truth.value * 2, `${capital} beside ${truth.value}`);

  const doubt = await page.getByText(/interval from 100 resamplings/).textContent();
  const [lower, upper] = /between (\d+) and (\d+)/.exec(doubt).slice(1).map(Number);
  assert.ok(lower < truth.value && truth.value < upper, doubt);
  await page.getByText(/distributions that these claims do not contradict give capitals from/).waitFor();
  const saved = await downloaded(page, page.getByRole("button", { name: "Save a report" }));
  const report = await open(t, `file://${scratchFile("report.html", saved)}`);
  for (const text of [
    doubt,
    `capital of about ${capital}`,
    "Rows left out: 1 (above the table: 1)",
    "The average rate",
    "Hill plot",
  ])
    assert.ok((await report.locator("body").textContent()).includes(text), text);

  await input(page, "capital").fill(String(capital));
  await answer(page, /0\.00(49|50)\d/);

  await view(page, "uncertainty");
  await page.getByText("From 100 replicates").waitFor();
  const cells = await page.locator(".explorer td").allTextContents();
  assert.ok(!(Number(cells[3]) > 0.005) && Number(cells[4]) > 0.005, cells.join());
});

test("drop, picker and paste", async (t) => {
  const page = await open(t, singleFile);
  await answer(page, OPENING);
  const claims = page.locator("ruin-claims-page");
  const markup = "<img src=x onerror=alert(1)>";

  await drop(
    page,
    `${markup}.csv`,
    `${markup},Loss\n=1+1,n/a\n${[3, 1.5, 9, 2, 2.5, 40].map((x) => `a,${x}`).join("\n")}`,
  );
  await claims.getByRole("columnheader", { name: markup }).waitFor();
  await claims.getByText("Rows left out: 1").click();
  assert.match(
    String(await downloaded(page, claims.locator(".left-out").getByRole("button", { name: "CSV" }))),
    /,'=1\+1 \| n\/a/,
  );
  assert.equal(await page.locator("img").count(), 0);

  await drop(page, "empty.csv", "");
  await claims.getByText("empty.csv was not opened. This file is empty.").waitFor();
  await claims.getByText("6 claims.").waitFor();

  await claims
    .getByLabel("Choose a file")
    .setInputFiles(scratchFile("claims.xlsx", workbook({ Claims: [["Loss"], [1], [2], [3], [4], [5], [6], [7.125]] })));
  await claims.getByText("7 claims.").waitFor();

  const western = Buffer.from(`Coût\n${"1234,5 \x80\n2 \x80\n".repeat(4)}`, "latin1");
  await claims.getByLabel("Choose a file").setInputFiles(scratchFile("western.csv", western));
  await claims.getByText("8 claims.").waitFor();

  await claims.getByLabel("Paste cells").evaluate((field) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "Loss\tTown\n1,500\ta\n2,250\tb\n3,125\tc\n1,750\td\n9,000\te\n");
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
  });
  await claims.getByRole("radio", { name: "Decimal comma" }).check();
  await claims.getByText("To go on, give the years observed").waitFor();
  assert.ok(await claims.getByRole("button", { name: "Use this fit" }).isDisabled());
  await claims.getByLabel("Years observed").fill("2");
  await claims.getByRole("button", { name: "Use the claims as they are" }).click();
  await answer(page, "Ruin within 1 year");
  assert.equal(await input(page, "arrivals.rate").inputValue(), "2.5");
  assert.equal(await input(page, "claims.values").inputValue(), "1.5, 2.25, 3.125, 1.75, 9");
});

test("growing claims with an infinite mean lead to a rate, a premium or a limit", async (t) => {
  // The years have 20, 40, 80 and 160 claims, each at the quantiles of a Pareto law of shape 0.8.
  const lines = [20, 40, 80, 160].flatMap((n, year) =>
    Array.from({ length: n }, (_, i) => `${2020 + year},${(((i + 0.5) / n) ** -1.25).toFixed(4)}`),
  );
  const page = await open(t, singleFile);
  await answer(page, "Ruin");
  await drop(page, "heavy.csv", `Year,Loss\n${lines.join("\n")}`);
  const use = page.getByRole("button", { name: "Use this fit" });
  await page.getByText("The number of claims rises by about 100.0% a year").waitFor();
  await page.getByLabel("The latest rate: 160 a year").check();
  await page.getByText("Its mean is infinite").first().waitFor();
  await page.getByLabel("Premium a year").fill("5000");
  await use.click();
  await page.getByText(/falls to 0\.5% with a capital of about/).waitFor();
  assert.deepEqual(
    [await input(page, "premium.rate").inputValue(), await input(page, "arrivals.rate").inputValue()],
    ["5000", "160"],
  );

  await tab(page, "Your claims");
  await page.locator("ruin-claims-page").getByLabel("Policy limit").fill("100");
  await page.getByText("8 claims are at the limit").waitFor();
  await use.click();
  await input(page, "premium.loading").waitFor();
  assert.equal(await input(page, "claims.limit").inputValue(), "100");
});

test("readClaims gives the page's reading, and names bad input", async (t) => {
  const page = await open(t, singleFile);
  const [asked, answered, errors] = await page.evaluate(async () => {
    const file = new Blob(["Year,Paid,Incurred\n2020,1.5,2.5\n2021,3,4\n"]);
    const bad = [["text"], [file, { answers: { amount: "Loss" } }], [file, { answer: {} }]];
    return [
      await ruin.readClaims(file),
      await ruin.readClaims(file, { answers: { amount: "Paid" } }),
      await Promise.all(bad.map((args) => ruin.readClaims(...args).catch(({ code, field }) => `${code} ${field}`))),
    ];
  });
  assert.deepEqual([asked.questions[0].key, answered.amounts, answered.years], ["amount", [1.5, 3], 2]);
  assert.deepEqual(errors, ["invalid file", "invalid answers.amount", "invalid answer"]);
});

test("a million rows load and are fitted", async (t) => {
  const lines = Array.from(
    { length: 1e6 },
    (_, i) => `2020-01-${10 + (i % 20)},${(((i + 0.5) / 1e6) ** -0.4).toFixed(5)}`,
  );
  const page = await open(t, singleFile);
  await tab(page, "Your claims");
  await page.getByLabel("Choose a file").setInputFiles(scratchFile("million.csv", `Date,Loss\n${lines.join("\n")}`));
  await page.getByText(/1\s000\s000 claims,/).waitFor();
  await page.getByRole("row", { name: /Single-parameter Pareto.*shape 2\.5 / }).waitFor();
});

test("deductibles, limits and open claims reach the model, and any column can take another use", async (t) => {
  // The losses are exponential with the mean 4000, so every policy pays 4000·(1 − 1/e²) on average.
  const lines = Array.from({ length: 300 }, (_, i) => {
    const paid = Math.min(-4000 * Math.log((((i * 7) % 300) + 0.5) / 300), 8000);
    return `${2020 + (i % 4)},${paid.toFixed(2)},${[500, 1000, 2000][i % 3]},8000,${i}.5`;
  });
  const page = await open(t, singleFile);
  await answer(page, "Ruin");
  await drop(page, "policies.csv", `Year,Paid,Deductible,Limit,Fee\n${lines.join("\n")}`);
  await page.getByLabel(/^After/).check();
  await page.getByText("41 claims are censored").waitFor();
  assert.ok(await page.getByLabel(/^After/).isChecked());

  for (const [use, amounts] of [
    ["Add to: Amount", "Paid + Fee"],
    ["Not used", "Paid"],
  ]) {
    await page.getByLabel("Use of Fee").selectOption(use);
    await page
      .locator(".question.open")
      .getByLabel(/^After/)
      .click();
    await page.getByText(`The amounts are those of ${amounts}.`).waitFor();
  }
  await page.getByText("41 claims are censored").waitFor();

  await page.getByRole("button", { name: "Use this fit" }).click();
  const sentence = await page.getByText("under 3 sets of policy terms").textContent();
  const mean = Number(/a mean of (\d+)/.exec(sentence)[1]);
  assert.ok(Math.abs(mean / (4000 * (1 - Math.exp(-2))) - 1) < 0.01, sentence);
});
