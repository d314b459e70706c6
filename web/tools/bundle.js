// Puts the page, its font and the engine into one file. A page opened from a disk may load no script, worker or
// WebAssembly from the files beside it.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

import { withoutCustomSections } from "./strip.js";

const root = join(import.meta.dirname, "..");
const fontFolder = join(root, "node_modules/@fontsource/stix-two-math");

/**
 * @param {string} entry
 * @param {Record<string, string>} [define]
 */
function bundled(entry, define = {}) {
  const { outputFiles } = buildSync({
    entryPoints: [join(root, "src", entry)],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    loader: { ".ron": "text" },
    define,
  });
  return outputFiles.map((file) => file.text).join("");
}

const [, , engine] = process.argv;
if (engine === undefined) throw new Error("usage: node tools/bundle.js ENGINE.wasm");

const script = bundled("main.ts", { WORKER_SOURCE: JSON.stringify(bundled("engine/worker.ts")) });
const font = readFileSync(join(fontFolder, "files/stix-two-math-latin-400-normal.woff2"), "base64");

/** @type {Record<string, string>} */
const parts = {
  // The browser itself then refuses any other script, and any use of the network.
  policy: [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "font-src data:",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; "),
  style: bundled("styles/index.css"),
  font: `@font-face{font-family:"Page Math";src:url(data:font/woff2;base64,${font})}`,
  "font-licence": readFileSync(join(fontFolder, "LICENSE"), "utf8").replace(/-{2,}/g, ""),
  engine: gzipSync(withoutCustomSections(readFileSync(engine)), { level: 9 }).toString("base64"),
  script,
};

const page = readFileSync(join(root, "src/index.html"), "utf8").replace(/{{([a-z-]+)}}/g, (mark, name) => {
  const part = parts[String(name)];
  if (part === undefined) throw new Error(`index.html asks for ${mark}, which is no part of the page`);
  return part;
});
mkdirSync(join(root, "dist"), { recursive: true });
writeFileSync(join(root, "dist/index.html"), page);
console.log(`Wrote web/dist/index.html: ${(gzipSync(page).length / 1e6).toFixed(2)} MB compressed.`);
