// The table of rules. Only the rows that are shown are typeset.

import { byId, counted, element, prose } from "../dom";
import { attempt, Engine } from "../engine/engine";
import { type Markup, OWN_FILE, type Rule } from "../engine/protocol";
import { fromMarkup } from "../markup";
import { chosenRules, NO_PROBLEM, state, watch } from "../state";
import { linkTo } from "./controls";
import { matching, topicOf } from "./search";

const ROWS_AT_A_TIME = 30;

const engine = new Engine();
const list = byId("rule-list", HTMLElement);
const count = byId("rule-count", HTMLElement);
const more = byId("more-rules", HTMLButtonElement);
/** Unset until the table is first opened, and again when the rules change. */
let allRules: Rule[] | undefined;

/** The call and the body of an abbreviation, which are read apart. */
const sidesOf = (abbreviation: string) => abbreviation.split(/ := (.*)/, 2);
const formulasOf = (rule: Rule) => [rule.from, rule.to, ...rule.when, ...rule.where.flatMap(sidesOf)];

function exampleLink(example: string, rule: Rule): HTMLElement {
  // What follows `=` is the expected result.
  const [q = ""] = example.split(/ *=/);
  const task = /\bint(egrate)?\(/.test(q) ? "integrate" : "simplify";
  return linkTo(
    { ...NO_PROBLEM, view: "solve", q, task, textbook: topicOf(rule) === "textbook" },
    element("code", "", q),
  );
}

function row(rule: Rule, typeset: Map<string, Markup>): HTMLElement {
  const formula = (text = "") => fromMarkup(typeset.get(text) ?? "");
  const equation = ([left, right]: string[], sign: string) =>
    element(
      "div",
      "equation",
      formula(left),
      fromMarkup(`<math><mrow></mrow><mo>${sign}</mo><mrow></mrow></math>`),
      formula(right),
    );
  const line = (label: string, items: Node[]) =>
    items.length ? [element("dt", "", label), element("dd", "", ...items)] : [];
  const abbreviations = rule.where.map((abbreviation) => equation(sidesOf(abbreviation), ":="));
  const folded = element(
    "details",
    "",
    element("summary", "", counted(abbreviations.length, "abbreviation")),
    ...abbreviations,
  );
  // A result that is an abbreviation says nothing without it.
  folded.open = rule.where.some((abbreviation) =>
    rule.to.includes(abbreviation.slice(0, abbreviation.indexOf("(") + 1)),
  );
  const about = element(
    "header",
    "",
    element("h3", "", rule.name),
    element("p", "", ...prose(rule.doc)),
    element("p", "hint", [rule.file, ...rule.formulas].join(" · ")),
  );
  const terms = element(
    "dl",
    "",
    ...line(
      "when",
      rule.when.map((guard) => element("div", "equation", formula(guard))),
    ),
    ...line("with", abbreviations.length ? [folded] : []),
    ...line(
      "try",
      rule.examples.slice(0, 2).map((example) => exampleLink(example, rule)),
    ),
  );
  return element("article", "rule", about, element("div", "statement", equation([rule.from, rule.to], "="), terms));
}

function offerTopics(rules: Rule[]): void {
  const topics = [...new Set(rules.map(topicOf).concat(state.topic || []))].sort();
  const options = topics.map((topic) => new Option(topic === OWN_FILE ? "your rules" : topic, topic));
  const menu = byId("topic", HTMLSelectElement);
  menu.replaceChildren(new Option("All topics", ""), ...options);
  menu.value = state.topic;
}

/** Keeps the first `kept` rows, and adds the next ones. */
async function show(kept: number): Promise<void> {
  list.setAttribute("aria-busy", "true");
  if (!allRules) offerTopics((allRules = await engine.ask("list", null, chosenRules())));
  const found = matching(allRules, state.find, state.topic);
  const added = found.slice(kept, kept + ROWS_AT_A_TIME);
  const texts = added.flatMap(formulasOf);
  const markups = await engine.ask("typeset", texts, chosenRules());
  const typeset = new Map(texts.map((text, index) => [text, markups[index] ?? ""]));
  const rows = added.map((rule) => row(rule, typeset));
  if (kept === 0) list.replaceChildren();
  list.append(...rows);
  if (kept > 0 && rows[0]) {
    // The keyboard goes on from the new rows, not from the button below them.
    rows[0].tabIndex = -1;
    rows[0].focus({ preventScroll: true });
  }
  const total = counted(allRules.length, "rule");
  count.textContent = found.length === allRules.length ? total : `${found.length} of ${total}`;
  more.hidden = list.childElementCount === found.length;
  list.setAttribute("aria-busy", "false");
}

export function startTable(): void {
  const update = (kept: number) =>
    attempt(
      () => show(kept),
      (message) => count.replaceChildren(...prose(message)),
    );
  watch(["rules", "alone"], () => {
    engine.interrupt();
    allRules = undefined;
  });
  watch(["view", "find", "topic", "rules", "alone"], () => {
    more.hidden = true;
    if (state.view === "table") update(0);
  });
  more.addEventListener("click", () => update(list.childElementCount));
}
