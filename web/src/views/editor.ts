// The editor of rules: its samples, its files and its line numbers.

import { button, byId, element } from "../dom";
import { OWN_FILE } from "../engine/protocol";
import definition from "../samples/definition.ron";
import ownFunction from "../samples/function.ron";
import reduction from "../samples/reduction.ron";
import { go, NO_PROBLEM, type State, state, watch } from "../state";
import { startChecks } from "./checks";

const SAMPLES: [string, Partial<State>][] = [
  ["a reduction formula", { rules: reduction, alone: true, q: "cos(x)^4" }],
  ["a new function", { rules: ownFunction, q: "x dawson(x)" }],
  ["a definition", { rules: definition, q: "x versin(x)" }],
];

function save(): void {
  const anchor = element("a", "");
  anchor.href = URL.createObjectURL(new Blob([state.rules], { type: "text/plain" }));
  anchor.download = OWN_FILE;
  anchor.click();
}

/** The command line reads these encodings too. */
function decoded(bytes: Uint8Array): string {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  try {
    return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export function startEditor(): void {
  const editor = byId("rules", HTMLTextAreaElement);
  const numbers = byId("line-numbers", HTMLElement);
  const samples = byId("samples", HTMLElement);
  const chooser = byId("rule-file", HTMLInputElement);

  for (const [title, sample] of SAMPLES) {
    const start = () => {
      go({ ...NO_PROBLEM, alone: false, ...sample });
      editor.setSelectionRange(0, 0);
      editor.focus();
    };
    samples.append(button("", start, title));
  }
  watch(["rules"], () => {
    // A sample would overwrite the user's work.
    samples.hidden = state.rules.trim() !== "";
    numbers.textContent = state.rules
      .split("\n")
      .map((_, index) => index + 1)
      .join("\n");
  });
  editor.addEventListener("scroll", () => (numbers.scrollTop = editor.scrollTop));

  byId("save-rules", HTMLButtonElement).addEventListener("click", save);
  byId("open-rules", HTMLButtonElement).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    void chooser.files?.[0]?.arrayBuffer().then((bytes) => {
      go({ rules: decoded(new Uint8Array(bytes)).replace(/\r\n?/g, "\n") });
      chooser.value = "";
    });
  });
  startChecks(editor);
}
