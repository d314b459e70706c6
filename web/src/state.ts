// All that the user has entered. It is kept in the address, so a link, a reload and the Back button restore it.

import type { Rules } from "./engine/protocol";

export const NO_PROBLEM = {
  q: "",
  task: "integrate",
  var: "",
  from: "",
  to: "",
  assume: "",
  textbook: false,
  real: false,
  thorough: false,
};

const BLANK = { ...NO_PROBLEM, view: "solve", rules: "", alone: false, find: "", topic: "" };
const CHOICES: Partial<Record<string, string[]>> = {
  view: ["solve", "editor", "table"],
  task: ["integrate", "simplify"],
};
const FIRST_PROBLEM = "sqrt(1 - x^2)";
/** Browsers limit how often the address may change. */
const ADDRESS_DELAY_MS = 400;

export type State = typeof BLANK;
export type Key = keyof State;
export const KEYS = Object.keys(BLANK) as Key[];

function fromAddress(): State {
  const fields = new URLSearchParams(location.hash.slice(1));
  const entries = KEYS.flatMap((key) => {
    const value = fields.get(key);
    if (value === null || CHOICES[key]?.includes(value) === false) return [];
    return [[key, typeof BLANK[key] === "boolean" ? value === "1" : value] as const];
  });
  return { ...BLANK, q: FIRST_PROBLEM, ...Object.fromEntries(entries) };
}

export let state = fromAddress();
const watchers: { keys: Key[]; react: () => void }[] = [];
let addressTimer: number | undefined;

/** The address that restores the present state, but for `changes`. */
export function link(changes: Partial<State> = {}): string {
  const linked = { ...state, ...changes };
  const kept = KEYS.filter((key) => key === "q" || linked[key] !== BLANK[key]);
  const fields = new URLSearchParams(kept.map((key) => [key, linked[key] === true ? "1" : String(linked[key])]));
  // Chat programs take a star for emphasis.
  return new URL(`#${fields.toString().replaceAll("*", "%2A")}`, location.href).href;
}

function become(next: State): void {
  const before = state;
  state = next;
  for (const { keys, react } of watchers) if (keys.some((key) => before[key] !== next[key])) react();
}

/** A change within the present entry of the browser's history. */
export function edit(changes: Partial<State>): void {
  become({ ...state, ...changes });
  clearTimeout(addressTimer);
  addressTimer = window.setTimeout(() => history.replaceState(null, "", link()), ADDRESS_DELAY_MS);
}

/** A change that the Back button undoes. */
export function go(changes: Partial<State>): void {
  history.replaceState(null, "", link());
  if (link(changes) !== link()) history.pushState(null, "", link(changes));
  become({ ...state, ...changes });
}

/** Calls `react` now, and whenever one of `keys` changes. */
export function watch(keys: Key[], react: () => void): void {
  watchers.push({ keys, react });
  react();
}

export function chosenRules(): Rules {
  return { own: state.rules, built_in: !state.alone };
}

addEventListener("popstate", () => become(fromAddress()));
