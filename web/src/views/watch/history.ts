// A trace with its parse tree, from which the state at any step can be read without replaying those before it.

import type { Step, Trace } from "../../protocol.ts";

/** A call of a grammar function, or a leaf of the tree. */
export interface TreeNode {
  kind: "call" | "consume" | "assume" | "skip" | "error";
  label: string;
  parent: TreeNode | undefined;
  children: TreeNode[];
  /** The steps at which it starts and ends. */
  start: number;
  end: number;
}

export class History {
  readonly trace: Trace;
  readonly root: TreeNode;
  /** For each step, the call that takes it. */
  readonly calls: TreeNode[] = [];
  readonly isPanicking: boolean[] = [];
  /** The steps that are errors, and those that skip a token. */
  readonly errors: number[] = [];
  readonly skips: number[] = [];

  constructor(trace: Trace) {
    this.trace = trace;
    let open: TreeNode | undefined;
    let isPanicking = false;
    trace.steps.forEach((step, index) => {
      const kind = step.action;
      if (kind !== "return" && kind !== "test" && kind !== "resume") {
        const end = kind === "call" ? Infinity : index;
        const node: TreeNode = { kind, label: this.#label(step), parent: open, children: [], start: index, end };
        open?.children.push(node);
        if (kind === "call") open = node;
      }
      if (kind === "error") this.errors.push(index);
      if (kind === "skip") this.skips.push(index);
      if (kind === "error" || kind === "resume") isPanicking = kind === "error";
      this.isPanicking.push(isPanicking);
      this.calls.push(open as TreeNode);
      if (kind === "return" && open) {
        open.end = index;
        open = open.parent;
      }
    });
    this.root = this.calls[0];
  }

  tokenAt(step: number) {
    return this.trace.tokens[this.trace.steps[step].token];
  }

  productionAt(step: number) {
    return this.trace.productions[this.trace.steps[step].production];
  }

  /** The calls that have not returned, the innermost first. */
  openCalls(step: number) {
    const calls = [];
    for (let call: TreeNode | undefined = this.calls[step]; call; call = call.parent) calls.push(call);
    return calls;
  }

  /** The text that a node has read up to a step. */
  spanOf(node: TreeNode, step: number) {
    const { steps, tokens } = this.trace;
    const last = steps[Math.min(node.end, step)];
    const end = last.token + (last.action === "consume" || last.action === "skip" ? 1 : 0);
    const { from } = this.tokenAt(node.start);
    return { from, to: Math.max(from, tokens[end - 1]?.to ?? 0) };
  }

  #label(step: Step) {
    if (step.action === "call") return this.trace.productions[step.production].name;
    if (step.action === "assume") return step.kind;
    return step.action === "error" ? "!" : this.trace.tokens[step.token].text;
  }
}
