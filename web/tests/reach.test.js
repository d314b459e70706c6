// Who can use the page: over a slow line, from any host, on a phone, and by keyboard.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { characters, open, PAGE_FILE, settled } from "./support.js";

/** @import { AddressInfo } from "node:net" */

test("the download is one file of less than 2.5 MB compressed", () => {
  assert.deepEqual(readdirSync(dirname(PAGE_FILE)), ["index.html"]);
  const { length } = gzipSync(readFileSync(PAGE_FILE));
  assert(length < 2_500_000, `${length} bytes`);
});

test("a static host serves it from any folder", async (t) => {
  const server = createServer((_, response) =>
    response.setHeader("Content-Type", "text/html").end(readFileSync(PAGE_FILE)),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  const { port } = /** @type {AddressInfo} */ (server.address());
  const page = await open(t, {}, { address: `http://127.0.0.1:${port}/some/folder/#q=cos+x`, offline: false });
  assert.equal(await characters(page, "#answer"), "sinx+C");
});

test("mathematics is set in the page's own font, whose brackets stretch", async (t) => {
  const page = await open(t, { q: "(1 + 1/(1 + 1/x))^2" });
  assert.deepEqual(await page.evaluate(async () => [...(await document.fonts.ready)].map((font) => font.status)), [
    "loaded",
  ]);
  const bracket = await page.locator("#reading mo:text-is('(')").first().boundingBox();
  assert(bracket && bracket.height > 50);
});

test("on a phone no view is wider than the screen", async (t) => {
  const phone = { viewport: { width: 340, height: 700 }, isMobile: true, hasTouch: true };
  const page = await open(t, { q: "1/(x^3 + a x + b)^2 + sqrt(tan x)" }, phone);
  const fits = async () => assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
  await fits();
  await page.getByRole("link", { name: "Partial fractions" }).tap();
  await settled(page);
  await fits();
  await page.getByRole("link", { name: "Your rules" }).tap();
  await page.getByRole("button", { name: "a reduction formula" }).tap();
  await settled(page, "#checks");
  await fits();
  await page.getByRole("link", { name: "Rule table" }).tap();
  await settled(page, "#rule-list");
  await fits();
});

test("the keyboard alone reaches the switches, the buttons, the examples and each view", async (t) => {
  const page = await open(t);
  const tabTo = async (/** @type {import("playwright-core").Locator} */ target, key = "Tab") => {
    for (let presses = 0; !(await target.evaluate((own) => own === document.activeElement)); presses++) {
      assert(presses < 60, `${key} does not reach ${target.toString()}`);
      await page.keyboard.press(key);
    }
  };
  await page.keyboard.type("1/x");
  await tabTo(page.getByRole("switch", { name: "Real" }));
  await page.keyboard.press("Space");
  await settled(page);
  await tabTo(page.getByRole("button", { name: "Copy text" }));
  await page.keyboard.press("Enter");
  await page.getByText("Copied.").waitFor();
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "log(abs(x)) + C");

  await tabTo(page.getByRole("link", { name: "Special functions" }));
  await page.keyboard.press("Enter");
  assert.equal(await page.inputValue("#input"), "sin(x^2)");
  await tabTo(page.getByRole("link", { name: "Your rules" }), "Shift+Tab");
  await page.keyboard.press("Enter");
  await tabTo(page.locator("#rules"));
  await tabTo(page.locator("#input"));
  await tabTo(page.getByRole("link", { name: "Rule table" }), "Shift+Tab");
  await page.keyboard.press("Enter");
  await tabTo(page.getByRole("searchbox"));
});
