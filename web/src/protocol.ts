// What the page asks the WebAssembly module, and what it answers. `web/wasm/` is the other side.
// Offsets count UTF-16 code units, as JavaScript does.

export interface Span {
  from: number;
  to: number;
}

export interface Problem extends Span {
  position: string;
  severity: "error" | "warning";
  code: string;
  message: string;
  help: string | null;
  /** As the command line prints it. */
  rendered: string;
  fix: { title: string; changes: (Span & { insert: string })[] } | null;
}

export interface Checked {
  errors: number;
  warnings: number;
  /** The first hundred of each severity. */
  problems: Problem[];
  canFix: boolean;
  /** For each colour, the start and the end of each range. Flat lists are quick to send. */
  colours: Record<string, number[]>;
}

export interface Description extends Span {
  declaration: string;
  facts: string;
}

export interface Rows<Row> {
  rows: Row[];
  isCut: boolean;
}

export interface TokenRow extends Span {
  position: string;
  class: string;
  kind: string;
  text: string;
}

export interface NodeRow extends Span {
  depth: number;
  role: string | null;
  kind: string;
  text: string | null;
  type: string | null;
  symbol: { kind: string; distance: number | null; offset: number | null } | null;
}

export interface SymbolRow extends Span {
  name: string;
  kind: string;
  type: string | null;
  value: string | null;
  offset: number | null;
  size: number | null;
}

export interface Scope {
  name: string;
  parent: string | null;
  frameSize: number;
  symbols: SymbolRow[];
}

export interface InstructionRow extends Span {
  text: string;
}

export interface Execution {
  steps: number;
  /** Where the course's compiler would generate code that does something else. */
  warnings: string;
  error: (Span & { rendered: string }) | null;
}

export interface Production {
  name: string;
  function: string;
  code: string;
  words: string[];
  diagram: string;
}

export type Action =
  | { action: "call"; from: number }
  | { action: "test"; follow: string | null; tokens: string[]; isMember: boolean }
  | { action: "error"; tokens: string[] }
  | { action: "assume"; kind: string }
  | { action: "return" | "consume" | "skip" | "resume" };

export type Step = Action & { production: number; words: [start: number, end: number]; token: number };

export interface Trace {
  productions: Production[];
  /** The last is the end of the file. */
  tokens: Omit<TokenRow, "position" | "class">[];
  steps: Step[];
  isCut: boolean;
}

export type GrammarQuestion =
  | { name: "productions" | "rewrite" | "diagram" }
  | { name: "sets" | "table" | "check"; lookahead: number }
  | { name: "parse"; input: string; method: string; trace: boolean; derivation: string | null }
  | { name: "ambiguity"; maxLength: number };

export type Block = { heading: string } | { sentence: string } | { lines: string[] } | { table: string[][] } | { svg: string };

export interface GrammarAnswer {
  problems: Problem[];
  blocks: Block[];
  inputError: string | null;
}

interface Text {
  name: string;
  text: string;
}

interface Compiled extends Text {
  firstIndex: number;
}

/** For each kind of request, its fields and its answer. A `null` in place of a result means that there are errors. */
export interface Requests {
  decode: [{ bytes: number[] }, string];
  check: [Text, Checked];
  explain: [{ code: string }, string];
  hover: [Text & { offset: number }, Description | null];
  complete: [Text & { offset: number }, { label: string; detail?: string }[]];
  format: [Text, string | null];
  fix: [Text, string];
  tokens: [Text, Rows<TokenRow>];
  tree: [Text, Rows<NodeRow>];
  symbols: [Text, Scope[]];
  code: [Compiled, Rows<InstructionRow> | null];
  lab: [Compiled & { stage: string; nestedSubroutines: boolean }, string | null];
  run: [Compiled & { input: string }, Execution | null];
  record: [Compiled & { input: string }, string | null];
  watch: [Text, Trace];
  grammar: [Text & { isEbnf: boolean; question: GrammarQuestion }, GrammarAnswer];
}

export type ToWorker = { module: WebAssembly.Module } | { request: string };

/** `Err` is a refusal in words. After `crash` the worker cannot be used again. */
export type FromWorker = { Ok: unknown } | { Err: string } | { output: string } | { crash: string };
