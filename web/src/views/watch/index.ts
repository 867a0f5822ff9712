// "Watch the parser": the controls that move through its steps.

import { program } from "../../documents.ts";
import { byId, field } from "../../dom.ts";
import type { Mark } from "../../editor.ts";
import { say } from "../../labels/index.ts";
import type { View } from "../view.ts";
import { History } from "./history.ts";
import { drawStep } from "./step.ts";
import { drawTree } from "./tree.ts";

const PLAY_MILLISECONDS = 700;
/** A longer trace has too many nodes to draw them all at each step. */
const MAX_STEPS_OF_WHOLE_TREE = 5000;
/** How many of the latest errors and skipped tokens are marked in the editor. */
const MAX_MARKS = 300;

let shown: { history: History; text: string } | undefined;
let index = 0;
let player: ReturnType<typeof setInterval> | undefined;

function marksInEditor(history: History): Mark[] {
  const mark = (className: string) => (step: number) => ({ ...history.tokenAt(step), className });
  const latest = (steps: number[]) => steps.filter((step) => step <= index).slice(-MAX_MARKS);
  return [mark("now")(index), ...latest(history.errors).map(mark("faulty")), ...latest(history.skips).map(mark("skipped"))];
}

function draw(scroll: "scroll" | "stay") {
  if (!shown) return;
  const { history, text } = shown;
  const count = history.trace.steps.length;
  Object.assign(field("step"), { max: count - 1, value: index });
  byId("step-count").textContent = say("stepCount", { step: index + 1, count });
  byId("next-error").hidden = history.errors.length === 0;
  field("whole-tree").disabled = count > MAX_STEPS_OF_WHOLE_TREE;
  drawStep(history, index);
  const marks = marksInEditor(history);
  program.editor.mark(marks, scroll);
  byId("parse-tree").onpointerleave = () => program.editor.mark(marks);
  drawTree(byId("parse-tree"), history.root, {
    step: index,
    current: history.calls[index],
    isWhole: field("whole-tree").checked && !field("whole-tree").disabled,
    textOf(node) {
      const { from, to } = history.spanOf(node, index);
      return text.slice(from, to);
    },
    onPoint: (node) => program.editor.mark([...marks, { ...history.spanOf(node, index), className: "pointed" }]),
    onChoose: (node) => goTo(node.start),
  });
}

function goTo(step: number) {
  index = Math.min(Math.max(step, 0), (shown?.history.trace.steps.length ?? 1) - 1);
  draw("scroll");
}

function pause() {
  clearInterval(player);
  player = undefined;
  byId("play").ariaPressed = "false";
}

function play() {
  if (player !== undefined) return pause();
  byId("play").ariaPressed = "true";
  player = setInterval(() => {
    const before = index;
    goTo(index + 1);
    if (index === before || shown?.history.errors.includes(index)) pause();
  }, PLAY_MILLISECONDS);
}

/** For each button, its key and the step that it leads to. */
const MOVES: Record<string, [key: string, target: (history: History) => number]> = {
  "first-step": ["Home", () => 0],
  "previous-step": ["ArrowLeft", () => index - 1],
  "next-step": ["ArrowRight", () => index + 1],
  "last-step": ["End", () => Infinity],
  "next-token": [
    "t",
    ({ trace }) => {
      const next = trace.steps.findIndex(({ action }, at) => at > index && (action === "consume" || action === "skip"));
      return next < 0 ? Infinity : next;
    },
  ],
  "next-error": ["e", ({ errors }) => errors.find((step) => step > index) ?? errors[0] ?? index],
};

for (const [id, [, target]] of Object.entries(MOVES)) {
  byId(id).onclick = () => {
    pause();
    if (shown) goTo(target(shown.history));
  };
}
byId("watch").onkeydown = (event) => {
  const move = Object.entries(MOVES).find(([, [key]]) => key === event.key);
  if (!move || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  byId(move[0]).click();
};
byId("play").onclick = play;
field("step").oninput = () => goTo(field("step").valueAsNumber);
field("whole-tree").onchange = () => draw("stay");
program.editor.onChange.push(pause);

function stepAt({ trace }: History, offset: number) {
  const step = trace.steps.findIndex(({ token }) => trace.tokens[token].to > offset);
  return step < 0 ? trace.steps.length - 1 : step;
}

export const watchView: View = {
  async prepare(compiler) {
    const { source } = program;
    const history = new History(await compiler.ask("watch", source));
    return () => {
      // After an edit, the parser is shown where the user is working.
      if (shown?.text !== source.text) index = stepAt(history, program.editor.cursor);
      shown = { history, text: source.text };
      draw("stay");
      return history.trace.isCut ? { above: say("traceCut", { count: history.trace.steps.length }) } : undefined;
    };
  },
  point(offset, pointer) {
    if (pointer !== "cursor" || !shown) return;
    index = stepAt(shown.history, offset);
    draw("stay");
  },
  hide: pause,
};
