// The page and the binary give the same record, steps included, for every line of examples/.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { open, parseRecord, PROJECT, records, settled } from "./support.js";

/** Runs in the page, and keeps the record of its latest answer where the test can read it. */
function overhear() {
  window.Worker = class extends Worker {
    /** @param {string | URL} address */
    constructor(address) {
      super(address);
      this.addEventListener("message", (/** @type {MessageEvent<{ reply?: string }>} */ { data }) => {
        if (data.reply?.includes('"record":')) document.body.dataset.answer = data.reply;
      });
    }
  };
}

/** @param {Record<string, unknown>} record */
function comparable(record) {
  return Object.fromEntries(
    Object.entries(record).filter(([key]) => !["file", "line", "input", "micros"].includes(key)),
  );
}

/**
 * @param {string} file
 * @param {"textbook"[]} switches
 */
function compare(file, ...switches) {
  test([file, ...switches].join(" --"), async (t) => {
    const ruleFile = file.replace(/txt$/, "ron");
    const hasRules = existsSync(join(PROJECT, ruleFile));
    const flags = [...switches.map((name) => `--${name}`), ...(hasRules ? ["--rules", ruleFile] : [])];
    const expected = records("run", file, "--steps", "--timeout", "60", ...flags);
    const lines = readFileSync(join(PROJECT, file), "utf8").split("\n");
    assert.equal(expected.length, lines.filter((line) => /^[^\s#;]/.test(line)).length);

    const rules = hasRules ? readFileSync(join(PROJECT, ruleFile), "utf8") : "";
    const page = await open(
      t,
      { rules, ...Object.fromEntries(switches.map((name) => [name, "1"])) },
      { prepare: overhear },
    );
    const found = [];
    for (const record of expected) {
      const input = String(record.input);
      const task = /\bint|∫/i.test(input) ? "integrate" : "simplify";
      await page.evaluate(
        (fields) => {
          delete document.body.dataset.answer;
          location.hash = new URLSearchParams({
            ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))),
            ...fields,
          }).toString();
        },
        { q: input, task },
      );
      await page.press("#input", "Enter");
      await settled(page);
      const answer = await page.evaluate(() => document.body.dataset.answer);
      assert(answer, `${input}: ${await page.innerText("#fault")}`);
      assert.equal(await page.isVisible("#answer math >> nth=0"), record.result !== null, input);
      found.push(comparable(/** @type {Record<string, unknown>} */ (parseRecord(answer).record)));
    }
    assert.deepEqual(found, expected.map(comparable));
  });
}

const files = readdirSync(join(PROJECT, "examples"), { recursive: true, encoding: "utf8" }).filter((name) =>
  name.endsWith(".txt"),
);
assert(files.length > 10);
for (const name of files) compare(join("examples", name));
compare("examples/textbook.txt", "textbook");
