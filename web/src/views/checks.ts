// Checks the user's rules as they are typed, and lists what is found.

import { button, byId, counted, element, prose } from "../dom";
import { attempt, Engine } from "../engine/engine";
import type { Check, RuleFault } from "../engine/protocol";
import { chosenRules, state, watch } from "../state";

/** A pause in typing, after which the checks start. */
const PAUSE_MS = 400;

const engine = new Engine();
const summary = byId("check-summary", HTMLElement);
const list = byId("checks", HTMLElement);

function faultItem({ line, column, rule, message }: RuleFault, editor: HTMLTextAreaElement): HTMLElement {
  const visit = () => {
    const lines = editor.value.split("\n");
    const before = [
      ...lines.slice(0, line - 1),
      Array.from(lines[line - 1] ?? "")
        .slice(0, column - 1)
        .join(""),
    ];
    const at = before.join("\n").length;
    editor.setSelectionRange(at, at + 1);
    editor.focus();
    editor.scrollTop = (editor.scrollHeight * (line - 1)) / lines.length - editor.clientHeight / 2;
  };
  const where = button("tag failed", visit, `line ${line}:${column}`);
  return element("li", "", where, element("p", "", ...prose(rule === null ? message : `\`${rule}\`: ${message}`)));
}

function checkItem({ name, status, instances, faults, why_unchecked }: Check): HTMLElement {
  const details = { passed: [], failed: faults, unchecked: [why_unchecked] }[status];
  const extent = instances === null ? "" : ` on ${counted(instances, "instance")}`;
  return element(
    "li",
    "",
    element("span", `tag ${status}`, status),
    element("p", "", element("code", "", name), element("span", "hint", extent)),
    ...details.map((detail) => element("p", "detail", ...prose(detail))),
  );
}

function conclude(words: string): void {
  summary.replaceChildren(...prose(words));
  list.setAttribute("aria-busy", "false");
}

async function check(editor: HTMLTextAreaElement): Promise<void> {
  const rules = chosenRules();
  const { faults, subjects } = await engine.ask("load", null, rules);
  list.replaceChildren(...faults.map((fault) => faultItem(fault, editor)));
  const items: Record<Check["status"], HTMLElement[]> = { failed: [], unchecked: [], passed: [] };
  for (let index = 0; index < subjects; index++) {
    summary.textContent = `Checking ${index + 1} of ${subjects}…`;
    const found = await engine.ask("check", index, rules);
    if (found) items[found.status].push(checkItem(found));
    list.replaceChildren(...Object.values(items).flat());
  }
  const tally = Object.entries(items).flatMap(([status, { length }]) => (length ? [`${length} ${status}`] : []));
  conclude(faults.length ? `${counted(faults.length, "fault")} in the file` : tally.join(", "));
}

export function startChecks(editor: HTMLTextAreaElement): void {
  let timer: number | undefined;
  watch(["rules", "alone"], () => {
    clearTimeout(timer);
    engine.interrupt();
    if (state.rules.trim()) {
      summary.textContent = "Checking…";
      list.setAttribute("aria-busy", "true");
      timer = window.setTimeout(() => attempt(() => check(editor), conclude), PAUSE_MS);
    } else {
      list.replaceChildren();
      conclude("");
    }
  });
}
