// Typing a problem, and what is shown of it.

import assert from "node:assert/strict";
import { test } from "node:test";

import { binary, characters, copied, enter, open, settled } from "./support.js";

test("typing shows the reading, the answer, its steps and a plot", async (t) => {
  const page = await open(t);
  await page.keyboard.type("x sin 2x");
  await settled(page);
  assert.equal(await characters(page, "#reading"), "∫xsin(2x)dx");
  assert.equal(await characters(page, "#status"), "checked");
  assert.match(await characters(page, "#answer"), /^sin\(2x\)4−xcos\(2x\)2\+C$/);
  assert.equal(await page.locator("#answer mfrac").count(), 2);
  assert(await page.isVisible("#steps li math >> nth=0"));
  await settled(page, "#plot");
  for (const curve of ["integrand", "antiderivative"]) {
    const box = await page.locator(`#plot path.${curve}`).boundingBox();
    assert(box && box.width > 200 && box.height > 30, curve);
  }
});

test("an answer states its conditions and other cases, which an assumption settles", async (t) => {
  const page = await open(t, { q: "x^n" });
  assert.match(await characters(page, "#notes"), /^ifn≠−1lnx\+Cifn=−1$/);
  await enter(page, "n > 0", "assume");
  assert.doesNotMatch(await page.innerText("#notes"), /if/);
});

test("the fields give the variable and the bounds", async (t) => {
  const page = await open(t, { q: "a t^2" });
  assert.match(await page.innerText("#fault"), /say which is the variable.*field “variable”/);
  await enter(page, "t", "var");
  await enter(page, "0", "from");
  assert.match(await page.innerText("#fault"), /both bounds/);
  await enter(page, "3", "to");
  assert.equal(await characters(page, "#reading"), "∫03at2dt");
  assert.equal(await characters(page, "#answer"), "9a");
  await settled(page, "#plot");
  assert(await page.isVisible("#plot .area"));
});

test("the textbook switch gives a course's steps", async (t) => {
  const page = await open(t, { q: "x/(x^2 - 3x + 2)" });
  const usual = await page.innerText("#steps");
  await page.getByRole("switch", { name: "Textbook" }).check();
  await settled(page);
  assert.notEqual(await page.innerText("#steps"), usual);
  assert.match(await page.innerText("#steps"), /partial-fractions/);
  assert.match(await characters(page, "#answer"), /ln\(?\|x−2\|/);
});

test("what has no answer says why, and offers none", async (t) => {
  const page = await open(t, { q: "1/x^2", from: "-1", to: "1" });
  assert.equal(await characters(page, "#status"), "diverges");
  assert(await page.isHidden("#copy-text"));
  await enter(page, "x^x");
  await enter(page, "1", "from");
  await enter(page, "2", "to");
  assert.equal(await characters(page, "#status"), "unsolved");
  assert.match(await page.innerText("#notes"), /estimate 2\.05044/);
  assert(await page.isHidden("#answer"));
});

test("a result that could not be checked is not called checked", async (t) => {
  const page = await open(t, { q: "f(x)", rules: '(rules: [(name: "mine", from: "int(f(?x), ?x)", to: "g(?x)")])' });
  assert.equal(await page.innerText("#status"), "not verified");
});

test("a slip is marked at its place, and the old answer goes", async (t) => {
  const page = await open(t);
  await enter(page, "π² + 1/2x");
  assert.equal(await page.innerText("#fault .excerpt"), "π² + 1/2x");
  assert.equal(await page.innerText("#fault mark"), "x");
  assert.match(await page.innerText("#fault"), /ambiguous/);
  assert.equal(await page.getAttribute("#input", "aria-invalid"), "true");
  for (const part of ["#reading", "#answer", "#plot", "#working"]) assert(await page.isHidden(part), part);
  await enter(page, "x");
  await enter(page, "a >", "assume");
  assert.match(await page.innerText("#fault"), /cannot assume/);
});

test("every example is typeset and has an answer", async (t) => {
  const page = await open(t);
  await page.waitForSelector("#example-list math");
  const examples = await page.locator("#example-list a").all();
  assert(examples.length >= 10);
  for (const example of examples) {
    await example.click();
    await settled(page);
    const formula = ((await example.locator(".formula").textContent()) ?? "").replace(/\s/g, "");
    assert((await characters(page, "#reading")).startsWith(formula), formula);
    assert.equal(await page.innerText("#status"), /Divergent/.test(await example.innerText()) ? "diverges" : "checked");
  }
});

test("the answer is copied as the binary prints it", async (t) => {
  const page = await open(t, { q: "1/(a + b x^2)" });
  assert.equal(await copied(page, "Copy text"), binary("integrate", "1/(a + b x^2)"));
  assert.equal(await copied(page, "Copy LaTeX"), binary("integrate", "1/(a + b x^2)", "--format", "latex"));
});

test("without a clipboard the text is offered for copying", async (t) => {
  const prepare = () => Object.defineProperty(navigator, "clipboard", { value: undefined });
  const page = await open(t, { q: "cos x" }, { prepare });
  await page.getByRole("button", { name: "Copy text" }).click();
  assert.equal(await page.getByLabel("Text to copy").inputValue(), "sin(x) + C");
});

test("a link, a reload and the Back button restore the input", async (t) => {
  const page = await open(t);
  const fields = { q: "∛t + a*t & 100% #1", var: "t", from: "0", to: "π", assume: "a > 0" };
  for (const [field, text] of Object.entries(fields)) await enter(page, text, field);
  const isRestored = async (/** @type {typeof page} */ other) => {
    for (const [field, text] of Object.entries(fields)) assert.equal(await other.inputValue(`[name=${field}]`), text);
  };
  await page.waitForURL(/assume=/);
  await page.reload();
  await isRestored(page);
  await page.getByRole("link", { name: "By parts" }).click();
  await page.goBack();
  await isRestored(page);

  await enter(page, (fields.q = "versin(t) + a t²"));
  await page.getByRole("switch", { name: "Real" }).check();
  await page.getByRole("link", { name: "Your rules" }).click();
  await enter(page, '(rules: [(name: "v", stage: Definition, from: "versin(?u)", to: "1 - cos(?u)")])', "rules");
  const other = await open(t, {}, { address: await copied(page, "Copy link") });
  await isRestored(other);
  assert(await other.getByRole("switch", { name: "Real" }).isChecked());
  assert.equal(await other.innerText("#status"), "checked");
  assert.equal(await characters(other, "#answer"), await characters(page, "#answer"));
});

test("a damaged link opens the page as usual", async (t) => {
  const page = await open(t, { view: "nowhere", task: "__proto__", other: "%" });
  assert.equal(await page.innerText("#status"), "checked");
});

test("Simplify takes an expression as it is", async (t) => {
  const page = await open(t);
  await page.getByRole("radio", { name: "Simplify" }).check();
  await enter(page, "sin(y)^2 + cos(y)^2");
  assert.equal(await characters(page, "#answer"), "1");
});

test("a line may break between terms, but not between an integral and its coefficient", async (t) => {
  const page = await open(t, { q: "int(x, x)/2 + 1" });
  assert.deepEqual(await page.locator("#reading math").allTextContents(), ["12∫xdx", "+1"]);
});
