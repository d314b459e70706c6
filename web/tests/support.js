// What the tests share: the browser, the built page, and the binary to compare it with.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

/** @import { TestContext } from "node:test" */
/** @import { BrowserContextOptions, Page } from "playwright-core" */

export const PROJECT = join(import.meta.dirname, "../..");
export const PAGE_FILE = join(PROJECT, "web/dist/index.html");
const BINARY = process.env.INTEGRULE ?? join(PROJECT, "target/debug/integrule");

const installed = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM ?? installed.find((path) => existsSync(path));
assert(executablePath, "no Chromium is on the PATH; install one, or name it in CHROMIUM");
assert(existsSync(PAGE_FILE), "the page is not built; run web/build");

const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
after(() => browser.close());

/**
 * The page, opened from the disk with the network off, once it shows its first result. The test fails if the page
 * logs an error or asks for any other file.
 * @param {TestContext} t
 * @param {Record<string, string>} [fields] of the address
 * @param {BrowserContextOptions & { address?: string, prepare?: () => void }} [options]
 */
export async function open(t, fields = {}, { address, prepare, ...options } = {}) {
  const context = await browser.newContext({
    offline: true,
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  /** @type {string[]} */
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && complaints.push(message.text()));
  page.on("request", (request) => {
    if (!request.isNavigationRequest() && !/^(blob|data):/.test(request.url())) complaints.push(request.url());
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(complaints, []);
  });
  if (prepare) await page.addInitScript(prepare);
  await page.goto(address ?? `${pathToFileURL(PAGE_FILE).href}#${new URLSearchParams(fields).toString()}`);
  await settled(page);
  return page;
}

/**
 * Waits until the part of the page that `selector` names has finished its work.
 * @param {Page} page
 */
export async function settled(page, selector = "#result") {
  await page.waitForSelector(`${selector}[aria-busy=false]`, { state: "attached" });
}

/**
 * Replaces the text of a field, and waits for the result.
 * @param {Page} page
 * @param {string} text
 */
export async function enter(page, text, field = "q") {
  await page.fill(`[name=${field}]`, text);
  await settled(page);
}

/**
 * The characters of a visible element, without white space: of typeset `x^2/2`, `x22`.
 * @param {Page} page
 * @param {string} selector
 */
export async function characters(page, selector) {
  assert(await page.isVisible(selector), `${selector} is not shown`);
  return ((await page.textContent(selector)) ?? "").replace(/\s/g, "");
}

/**
 * Presses a button that copies, and gives what it copied.
 * @param {Page} page
 * @param {string} label
 */
export async function copied(page, label) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await page.getByRole("button", { name: label }).click();
  await page.getByText("Copied.").waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

/**
 * What the binary prints.
 * @param {string[]} args
 */
export function binary(...args) {
  const run = spawnSync(BINARY, args, { cwd: PROJECT, encoding: "utf8", maxBuffer: 1 << 28 });
  assert.ifError(run.error);
  return run.stdout.trim();
}

/**
 * The records that the binary prints under `--format json`.
 * @param {string[]} args
 */
export function records(...args) {
  return binary(...args, "--format", "json")
    .split("\n")
    .map(parseRecord);
}

/** @param {string} json */
export function parseRecord(json) {
  /** @type {unknown} */
  const parsed = JSON.parse(json);
  return /** @type {Record<string, unknown>} */ (parsed);
}
