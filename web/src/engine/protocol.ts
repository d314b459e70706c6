// What the page asks of the engine, and what it is told. web/engine/src/request.rs is the other side.

/** Typeset mathematics, as the reports of the command line have it. markup.ts makes elements of it. */
export type Markup = string;

export interface Rules {
  /** The text of the user's rule file. */
  own: string;
  built_in: boolean;
}

export interface Problem {
  text: string;
  /** Whether an expression without an integral is an integrand. */
  integrate: boolean;
  variable: string | null;
  bounds: [string, string] | null;
  assume: string[];
  textbook: boolean;
  real: boolean;
  thorough: boolean;
  /** Whether the answer is to have its plot. */
  plot: boolean;
}

/** Why a problem cannot be read. */
export interface Refusal {
  refusal: string;
  /** The byte of the text at which the fault lies. */
  offset: number | null;
}

export interface Answer {
  /** As `--format json` has it. */
  record: {
    status: string;
    result: string | null;
    verified: boolean;
    rules: string[];
    message?: string;
  };
  text: string;
  latex: string;
  result: Markup;
  notes: Markup;
  plot: Markup;
  steps: Markup;
  rivals: Markup;
  near_misses: Markup;
  /** Whether the user's rules had faults, and so were not used. */
  own_rules_left_out: boolean;
}

/** As `rules list --format json` has it, with the abbreviations that the rule uses. */
export interface Rule {
  name: string;
  file: string;
  doc: string;
  from: string;
  to: string;
  when: string[];
  where: string[];
  formulas: string[];
  examples: string[];
}

export interface RuleFault {
  line: number;
  column: number;
  rule: string | null;
  message: string;
}

/** As `rules check --format json` has it. */
export interface Check {
  name: string;
  kind: "rule" | "function";
  status: "passed" | "failed" | "unchecked";
  instances: number | null;
  faults: string[];
  why_unchecked: string;
}

/** For each kind of request, what it holds besides the rules, and its reply. */
export interface Exchanges {
  /** Empty if the problem cannot be read. */
  read: [Problem, Markup];
  solve: [Problem, Answer | Refusal];
  typeset: [string[], Markup[]];
  list: [null, Rule[]];
  /** The faults of the user's file, and how many of its functions and rules can be checked. */
  load: [null, { faults: RuleFault[]; subjects: number }];
  check: [number, Check | null];
}

/** The name that the engine gives to the user's file. */
export const OWN_FILE = "yours.ron";

export type ToWorker = { module: WebAssembly.Module } | { request: string };
export type FromWorker = { reply: string } | { crash: string };
