// The examples below the answer.

import { byId, element } from "../dom";
import { attempt, Engine } from "../engine/engine";
import { fromMarkup } from "../markup";
import { NO_PROBLEM } from "../state";
import { linkTo } from "./controls";

const EXAMPLES: [string, Partial<typeof NO_PROBLEM> & { q: string }][] = [
  ["By parts", { q: "x^2 e^(-x)", textbook: true }],
  ["Substitution", { q: "sqrt(4 - x^2)", textbook: true }],
  ["Partial fractions", { q: "(x + 3)/(x^3 - x)", textbook: true }],
  ["With parameters", { q: "1/(a + b x^2)" }],
  ["Without jumps", { q: "1/(2 + cos x)" }],
  ["A hard one", { q: "sqrt(tan x)" }],
  ["Special functions", { q: "sin(x^2)" }],
  ["Elliptic", { q: "1/sqrt(1 - x^4)" }],
  ["Definite", { q: "sin(x)/x", from: "0", to: "oo" }],
  ["Assuming a > 0", { q: "x^2 e^(-a x^2)", from: "0", to: "oo", assume: "a > 0" }],
  ["Divergent", { q: "1/x^2", from: "-1", to: "1" }],
  ["Pasted LaTeX", { q: String.raw`\int_0^1 \frac{\ln(1+x)}{x}\,dx` }],
];

function asIntegral({ q, from, to }: (typeof EXAMPLES)[number][1]): string {
  return q.startsWith("\\int") ? q : `integrate(${[q, "x", from, to].filter(Boolean).join(", ")})`;
}

export function showExamples(): void {
  const formulas = EXAMPLES.map(([title, problem]) => {
    const formula = element("span", "formula", element("code", "", problem.q));
    byId("example-list", HTMLElement).append(
      linkTo({ ...NO_PROBLEM, ...problem }, formula, element("span", "hint", title)),
    );
    return formula;
  });
  const typeset = async () => {
    const integrals = EXAMPLES.map(([, problem]) => asIntegral(problem));
    const markups = await new Engine().ask("typeset", integrals, { own: "", built_in: true });
    markups.forEach((markup, index) => formulas[index]?.replaceChildren(fromMarkup(markup)));
  };
  // As text they serve too, and the solver reports an engine that does not run.
  attempt(typeset, () => undefined);
}
