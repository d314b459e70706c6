// Long work, crashes, and text that looks like HTML.

import assert from "node:assert/strict";
import { test } from "node:test";

import { characters, enter, open, settled } from "./support.js";

/** Each of these takes the engine about a second. */
const LONG = Array.from({ length: 40 }, (_, n) => `int(x^${40 + n}*sin(x)^30*cos(3*x)^20*exp(x), x)`).join(" + ");

test("during a long solve the page shows the reading, draws frames, and can stop or move on", async (t) => {
  const page = await open(t, { thorough: "1" });
  const stop = page.getByRole("button", { name: "Stop" });
  await page.fill("#input", LONG);
  await page.waitForSelector("#reading :text('79')");
  await stop.waitFor();
  await page.evaluate(async () => {
    for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
  });
  assert(await page.isHidden("#answer"));
  await stop.click();
  assert.match(await page.innerText("#fault"), /^Stopped/);

  await page.keyboard.press("Enter");
  await stop.waitFor();
  await enter(page, "cos x");
  assert.equal(await characters(page, "#answer"), "sinx+C");
  assert(await stop.isHidden());
});

test("a trap gives a message, and a fresh worker takes over", async (t) => {
  // The engine panics on a request that is no JSON.
  const prepare = () => {
    window.Worker = class extends Worker {
      /** @param {{ request?: string }} message */
      postMessage(message) {
        super.postMessage(message.request?.includes("spoilt") ? { request: "{" } : message);
      }
    };
  };
  const page = await open(t, { q: "spoilt" }, { prepare });
  assert.match(await page.innerText("#fault"), /The engine stopped .*RuntimeError.* started afresh/);
  await enter(page, "cos x");
  assert.equal(await characters(page, "#answer"), "sinx+C");
});

test("what is too deep for the browser gives a message, and the page goes on", async (t) => {
  const page = await open(t);
  await enter(page, "log(x)^2000");
  assert.match(await page.innerText("#fault"), /deeper than the browser's stack.* started afresh/);
  await enter(page, "cos x");
  assert.equal(await characters(page, "#answer"), "sinx+C");
});

test("a browser that cannot run the engine is told so", async (t) => {
  const prepare = () => {
    WebAssembly.compile = () => Promise.reject(new WebAssembly.CompileError("no exceptions"));
  };
  const page = await open(t, {}, { prepare });
  assert.match(await page.innerText("#fault"), /This browser cannot run the engine/);
});

test("typed text and the words of a rule stay text", async (t) => {
  // The page would let these tags through if the engine failed to escape them.
  const html = "<p class=planted>a &amp; b</p><img src=x class=planted>";
  const rule = `(name: "mine", doc: "${html}", formulas: ["${html}"], from: "int(cos(?x), ?x)", to: "sin(?x)")`;
  const page = await open(t, { view: "editor", q: "cos x", alone: "1", rules: `(rules: [${rule}])` });
  const staysText = async (/** @type {string} */ selector, shown = html) => {
    assert((await page.innerText(selector)).includes(shown), await page.innerText(selector));
    assert.equal(await page.locator(".planted, img").count(), 0);
  };
  await staysText("#steps");
  await page.getByRole("link", { name: "Rule table" }).click();
  await settled(page, "#rule-list");
  await staysText(".rule h3 + p");
  await staysText(".rule .hint");

  await page.goBack();
  await enter(page, html, "assume");
  await staysText("#fault");
  await enter(page, "", "assume");
  await enter(page, `x ${html}`);
  await staysText("#fault", "<p class=planted>");
  await enter(page, `(rules: [(name: "${html}", from: "cos(?x)", to: "?y")])`, "rules");
  await settled(page, "#checks");
  await staysText("#checks");
});
