// Shows how the input was read, and its answer or its fault.

import { byId, element, prose } from "../dom";
import type { Answer, Markup, Refusal } from "../engine/protocol";
import { fromMarkup } from "../markup";
import { link, state } from "../state";
import { copyOnClick } from "./clipboard";
import { linkTo } from "./controls";

/** How many characters are shown on each side of a fault. */
const CONTEXT = 30;
const STATUS_WORDS: Partial<Record<string, string>> = {
  solved: "checked",
  partial: "partly solved",
  divergent: "diverges",
  limit: "limit reached",
};

const part = (id: string) => byId(id, HTMLElement);
const card = part("result");
let shown: Answer | undefined;
/** Which of the steps, the rivals and the near misses are unfolded. It lasts from one answer to the next. */
const unfolded = { steps: true, rivals: false, near_misses: true };

copyOnClick(part("copy-text"), () => shown?.text ?? "");
copyOnClick(part("copy-latex"), () => shown?.latex ?? "");
copyOnClick(part("copy-link"), link);

export const isBusy = () => card.getAttribute("aria-busy") === "true";

/** The last answer stays for a moment, so that quick ones follow each other without a flicker. */
export function showBusy(): void {
  for (const own of [card, part("plot")]) own.setAttribute("aria-busy", "true");
}

export function showPlot(plot: Markup): void {
  part("plot").replaceChildren(fromMarkup(plot));
  part("plot").setAttribute("aria-busy", "false");
}

export function showReading(given: Markup): void {
  part("reading").replaceChildren(fromMarkup(given));
  part("reading-part").hidden = !given;
  if (given) part("fault").replaceChildren();
}

function finish(answer: Answer | undefined, ...fault: Node[]): void {
  shown = answer;
  card.setAttribute("aria-busy", "false");
  for (const own of card.querySelectorAll<HTMLElement>(".of-answer")) own.hidden = !answer;
  part("fault").replaceChildren(...fault);
  part("copied").replaceChildren();
  part("input").setAttribute("aria-invalid", "false");
}

export function showHint(hint: string): void {
  finish(undefined, element("p", "hint", ...prose(hint)));
  part("reading-part").hidden = true;
}

export function showFailure(message: string): void {
  finish(undefined, element("p", "fault", ...prose(message)));
}

/** The text around the byte `offset`, with the character there marked. */
function excerpt(text: string, offset: number): HTMLElement {
  const at = new TextDecoder().decode(new TextEncoder().encode(text).subarray(0, offset)).length;
  const [culprit = " "] = text.slice(at);
  const after = text.slice(at + culprit.length);
  return element(
    "p",
    "excerpt",
    at > CONTEXT ? `…${text.slice(at - CONTEXT, at)}` : text.slice(0, at),
    element("mark", "", culprit),
    after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after,
  );
}

export function showRefusal({ refusal, offset }: Refusal, text: string): void {
  finish(undefined, ...(offset ? [excerpt(text, offset)] : []), element("p", "fault", ...prose(refusal)));
  part("reading-part").hidden = true;
  part("input").setAttribute("aria-invalid", "true");
}

function notes(answer: Answer): DocumentFragment {
  const all = fromMarkup(answer.notes);
  for (const note of all.children) {
    if (note.childElementCount === 0) note.replaceChildren(...prose(note.textContent));
    else if (!/^(if|given) /.test(note.textContent)) note.classList.add("case");
  }
  const add = (...words: (Node | string)[]) => all.append(element("p", "note", ...words));
  const toEditor = (words: string) => linkTo({ view: "editor" }, words);
  if (answer.record.status === "unsolved") add("The rules found no answer. That does not prove that there is none.");
  if (answer.own_rules_left_out) add(toEditor("Your rules"), " have a fault, so they were left out.");
  else if (state.rules.trim() && state.view !== "editor") add("With ", toEditor("your rules"), ".");
  if (state.alone) add("The built-in rules are ", toEditor("switched off"), ".");
  return all;
}

function folded(answer: Answer, section: keyof typeof unfolded): DocumentFragment {
  const fragment = fromMarkup(answer[section]);
  for (const details of fragment.querySelectorAll("details")) {
    details.id = section;
    details.open = unfolded[section];
    details.addEventListener("toggle", () => (unfolded[section] = details.open));
  }
  for (const source of fragment.querySelectorAll("code")) {
    const rule = source.textContent.split(/[;:] /).find((name) => answer.record.rules.includes(name));
    if (rule) source.replaceChildren(linkTo({ view: "table", find: rule, topic: "" }, source.textContent));
  }
  return fragment;
}

export function showAnswer(answer: Answer): void {
  const { status, verified, result } = answer.record;
  const isUnverified = status === "solved" && !verified;
  finish(answer);
  part("status").className = `tag ${isUnverified ? "unchecked" : status}`;
  part("status").textContent = isUnverified ? "not verified" : (STATUS_WORDS[status] ?? status);
  part("answer").replaceChildren(fromMarkup(answer.result));
  part("notes").replaceChildren(notes(answer));
  part("working").replaceChildren(folded(answer, "steps"), folded(answer, "near_misses"), folded(answer, "rivals"));
  for (const id of ["copy-text", "copy-latex"]) part(id).hidden = result === null;
}
