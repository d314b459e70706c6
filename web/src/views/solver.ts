// Reads and solves the problem as it is typed.

import { byId } from "../dom";
import { attempt, Engine } from "../engine/engine";
import type { Problem, Rules } from "../engine/protocol";
import { chosenRules, type Key, NO_PROBLEM, state, watch } from "../state";
import * as result from "./result";

/** A pause in typing, after which the work starts. */
const PAUSE_MS = 100;

const engine = new Engine();
let timer: number | undefined;

function posed(): Problem {
  const integrate = state.task === "integrate";
  const [variable, from, to] = [state.var, state.from, state.to].map((field) => (integrate ? field.trim() : ""));
  return {
    text: state.q,
    integrate,
    variable: variable || null,
    bounds: from && to ? [from, to] : null,
    assume: state.assume.trim() ? [state.assume] : [],
    textbook: state.textbook,
    real: state.real,
    thorough: state.thorough,
    plot: false,
  };
}

/** A plot of special functions can take far longer than their integral, so the answer does not wait for it. */
async function plot(problem: Problem, rules: Rules): Promise<void> {
  const answer = await engine.ask("solve", { ...problem, plot: true }, rules);
  result.showPlot("plot" in answer ? answer.plot : "");
}

async function solve(): Promise<void> {
  const [problem, rules] = [posed(), chosenRules()];
  if (!problem.text.trim()) {
    result.showHint("Type an expression above, or pick an example below.");
  } else if (problem.integrate && !problem.bounds && (state.from + state.to).trim()) {
    result.showHint("Give both bounds, or neither. Infinity is `oo`.");
  } else {
    result.showReading(await engine.ask("read", problem, rules));
    const answer = await engine.ask("solve", problem, rules);
    if ("refusal" in answer) {
      result.showRefusal(answer, problem.text);
    } else {
      result.showAnswer(answer);
      attempt(
        () => plot(problem, rules),
        () => result.showPlot(""),
      );
    }
  }
}

function stop(): void {
  clearTimeout(timer);
  engine.interrupt();
}

function solveAfter(delay: number): void {
  stop();
  result.showBusy();
  timer = window.setTimeout(() => attempt(solve, result.showFailure), delay);
}

export function startSolver(): void {
  const input = byId("input", HTMLTextAreaElement);
  watch([...(Object.keys(NO_PROBLEM) as Key[]), "rules", "alone"], () => solveAfter(PAUSE_MS));

  const halt = () => {
    stop();
    result.showFailure("Stopped. Press Enter in the field above to start again.");
    input.focus();
  };
  byId("stop", HTMLButtonElement).addEventListener("click", halt);
  byId("problem", HTMLFormElement).addEventListener("keydown", (event) => {
    if (event.key === "Escape" && result.isBusy()) halt();
    if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
      event.preventDefault();
      solveAfter(0);
      // The keyboard of a phone would hide the answer.
      if (matchMedia("(pointer: coarse)").matches) input.blur();
    }
  });

  if (state.view === "solve" && matchMedia("(pointer: fine)").matches) {
    input.focus();
    input.select();
  }
}
