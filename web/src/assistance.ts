// Help with writing a program: diagnostics, colours, hover, completion, fixes and formatting. The library does each.

import { type CompletionContext, acceptCompletion, autocompletion, completionKeymap } from "@codemirror/autocomplete";
import { Prec } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap } from "@codemirror/view";
import { Compiler } from "./compiler.ts";
import { program } from "./documents.ts";
import { byId, create, field, messageOf, notify, notifyingErrors, withCode } from "./dom.ts";
import { onLanguageChange, say } from "./labels/index.ts";
import { drawProblem } from "./problems.ts";
import type { Checked } from "./protocol.ts";
import { afterPause, oneAtATime } from "./schedule.ts";

const compiler = new Compiler();
const { editor } = program;

/** The answer to a request about the text, or `undefined` if the text has changed meanwhile. */
async function whileUnchanged<Answer>(request: Promise<Answer>) {
  const { doc } = editor.view.state;
  const answer = await request;
  return editor.view.state.doc === doc ? answer : undefined;
}

function showVerdict(verdict: "valid" | "invalid" | "unknown", text: string) {
  Object.assign(byId("verdict"), { className: verdict, textContent: text });
}

function showChecked({ errors, warnings, problems, colours, canFix }: Checked) {
  editor.showProblems(problems, colours);
  byId("program-problems").replaceChildren(...problems.map((problem) => drawProblem(problem, editor)));
  showVerdict(errors > 0 ? "invalid" : "valid", errors + warnings > 0 ? say("counts", { errors, warnings }) : say("valid"));
  field("fix").hidden = !canFix;
}

const check = oneAtATime(async () => {
  try {
    const checked = await whileUnchanged(compiler.ask("check", program.source));
    if (!checked) return;
    showChecked(checked);
  } catch (error) {
    showChecked({ errors: 0, warnings: 0, problems: [], colours: {}, canFix: false });
    showVerdict("unknown", messageOf(error));
  }
  byId("verdict").ariaBusy = "false";
});

function describe(offset: number) {
  return whileUnchanged(compiler.ask("hover", { ...program.source, offset })).catch(() => undefined);
}

async function hover(_: EditorView, offset: number) {
  const found = await describe(offset);
  if (!found) return null;
  const facts = create("div", "help", ...withCode(found.facts));
  const dom = create("div", "description", create("code", "", found.declaration), facts);
  return { pos: found.from, end: found.to, create: () => ({ dom }) };
}

/** The same as a hover, for those who have no mouse. */
async function describeAtCursor() {
  const found = await describe(editor.cursor);
  byId("at-cursor").replaceChildren(...(found ? [create("code", "", found.declaration), " ", ...withCode(found.facts)] : []));
}

async function complete(context: CompletionContext) {
  const word = context.matchBefore(/\w+/);
  if (!word && !context.explicit) return null;
  const request = { name: program.name, text: context.state.doc.toString(), offset: context.pos };
  const found = await compiler.ask("complete", request).catch(() => []);
  const options = found.map((option, rank) => ({ ...option, boost: -Math.min(rank, 99) }));
  return { from: word?.from ?? context.pos, options, validFor: /^\w*$/ };
}

/** The cursor stays after the same number of characters that are not white space. */
async function rewrite(kind: "format" | "fix") {
  const text = await whileUnchanged(compiler.ask(kind, program.source));
  if (text === null) return notify(say("hasErrors"));
  if (text === undefined || text === editor.text) return;
  let remaining = editor.text.slice(0, editor.cursor).replace(/\s/g, "").length;
  let cursor = 0;
  while (remaining > 0 && cursor < text.length) remaining -= /\s/.test(text[cursor++]) ? 0 : 1;
  editor.replaceText(text, cursor);
}

export function startAssistance() {
  const update = () => {
    byId("verdict").ariaBusy = "true";
    check();
  };
  const describeSoon = afterPause(300, oneAtATime(describeAtCursor));
  byId("format").onclick = notifyingErrors(() => rewrite("format"));
  byId("fix").onclick = notifyingErrors(() => rewrite("fix"));
  editor.extend([
    hoverTooltip(hover, { hideOnChange: true }),
    // Enter always starts a new line, so that it never turns `END` or `i` into a longer word.
    autocompletion({ override: [complete], defaultKeymap: false }),
    Prec.highest(keymap.of([...completionKeymap.filter(({ key }) => key !== "Enter"), { key: "Tab", run: acceptCompletion }])),
  ]);
  editor.onChange.push(update, describeSoon);
  editor.onPoint.push((_, pointer) => {
    if (pointer === "cursor") describeSoon();
  });
  onLanguageChange(update);
  onLanguageChange(describeSoon);
  update();
}
