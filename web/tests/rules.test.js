// The editor and the table of rules.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { characters, enter, open, records, settled } from "./support.js";

const cosine = (/** @type {string} */ result) =>
  `(rules: [\n  (name: "mine", from: "int(cos(?x), ?x)", to: "${result}"),\n])`;

test("a rule is checked as it is typed, and changes the answer", async (t) => {
  const page = await open(t, { view: "editor", q: "cos x" });
  await page.getByRole("switch", { name: "Without the built-in rules" }).check();
  await settled(page);
  assert.equal(await page.innerText("#status"), "unsolved");

  await enter(page, cosine("-sin(?x)"), "rules");
  await settled(page, "#checks");
  assert.equal(await page.innerText("#check-summary"), "1 failed");
  assert.match(await page.innerText("#checks"), /the derivatives differ at/);
  assert(await page.isHidden("#answer"));

  await enter(page, cosine("sin(?x)"), "rules");
  await settled(page, "#checks");
  assert.equal(await page.innerText("#check-summary"), "1 passed");
  assert.equal(await characters(page, "#answer"), "sinx+C");
  assert.match(await page.innerText("#steps"), /mine/);
});

test("a fault in the rules is placed, and the built-in ones go on", async (t) => {
  const page = await open(t, { view: "editor", q: "cos x", rules: cosine("sin(?y)") });
  await settled(page, "#checks");
  assert.equal(await page.innerText("#check-summary"), "1 fault in the file");
  assert.equal(await characters(page, "#answer"), "sinx+C");
  assert.match(await page.innerText("#notes"), /Your rules have a fault/);
  await page.getByRole("button", { name: /^line 2:/ }).click();
  const fromCaret = await page
    .locator("#rules:focus")
    .evaluate((/** @type {HTMLTextAreaElement} */ own) => own.value.slice(own.selectionStart));
  assert.match(fromCaret, /^\?y/);
});

test("each sample solves its problem by its own rules, which pass their checks", async (t) => {
  const page = await open(t, { view: "editor" });
  const samples = await page.locator("#samples button").all();
  assert.equal(samples.length, 3);
  for (const sample of samples) {
    await sample.click();
    assert(await page.isHidden("#samples"));
    await settled(page);
    await settled(page, "#checks");
    assert.match(await page.innerText("#check-summary"), /^\d+ passed$/);
    const used = await page.locator("#steps code a").allInnerTexts();
    const text = await page.inputValue("#rules");
    assert(
      used.some((name) => text.includes(`name: "${name}"`)),
      used.join(),
    );
    await enter(page, "", "rules");
  }
});

test("rules are opened from a file and saved to one", async (t) => {
  const page = await open(t, { view: "editor" });
  const text = `// Andréiewsky\n${cosine("sin(?x)")}`;
  const buffer = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  await page.setInputFiles("#rule-file", { name: "mine.ron", mimeType: "text/plain", buffer });
  await page.getByText("1 passed").waitFor();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Save" }).click(),
  ]);
  assert.equal(readFileSync(await download.path(), "utf8"), text);
});

test("the table lists and typesets every rule of the binary", async (t) => {
  const page = await open(t, { view: "table" });
  await settled(page, "#rule-list");
  const names = records("rules", "list").map((rule) => rule.name);
  assert.equal(await page.innerText("#rule-count"), `${names.length.toLocaleString("en")} rules`);
  // Rows that have been looked at are hidden, which spares their layout.
  await page.addStyleTag({ content: ".rule { display: none }" });
  while (await page.isVisible("#more-rules")) {
    await page.dispatchEvent("#more-rules", "click");
    await settled(page, "#rule-list");
  }
  assert.deepEqual((await page.locator(".rule h3").allTextContents()).sort(), names.sort());
  assert.deepEqual(await page.locator(".rule .equation:has(code), .rule .equation:empty").allTextContents(), []);
});

test("the table is searched by words and by topic", async (t) => {
  const page = await open(t, { view: "table", rules: cosine("sin(?x)") });
  const search = async (/** @type {string} */ words) => {
    await page.fill("[name=find]", words);
    await settled(page, "#rule-list");
    return page.locator(".rule").allInnerTexts();
  };
  const found = await search("Hermite");
  assert(found.length > 1 && found.every((row) => /hermite/i.test(row)));
  assert.deepEqual(await search("no such rule zzz"), []);
  assert.match(await page.innerText("#rule-count"), /^0 of/);
  await page.selectOption("#topic", "your rules");
  assert.equal((await search("")).length, 1);
  assert.equal(await characters(page, ".statement > .equation"), "∫cosxdx=sinx");
});

test("a step leads to its rule, and a rule to its example", async (t) => {
  const page = await open(t, { q: "1/sqrt(1 - x^2)" });
  const [name] = (await page.innerText("#steps code a >> nth=0")).split(";");
  await page.click("#steps code a >> nth=0");
  await settled(page, "#rule-list");
  assert.equal(await page.innerText(".rule h3 >> nth=0"), name);
  const example = await page.innerText(".rule dd a >> nth=0");
  await page.click(".rule dd a >> nth=0");
  await settled(page);
  assert.equal(await page.inputValue("#input"), example);
  assert.equal(await page.innerText("#status"), "checked");
});
