// Running the program: to its end with its output, or step by step in the page of `kplc run --html`.

import { Compiler, Stopped } from "../compiler.ts";
import { program } from "../documents.ts";
import { byId, field, messageOf } from "../dom.ts";
import { say } from "../labels/index.ts";
import { type View, programToCompile } from "./view.ts";

/** Each run has a worker of its own, so that stopping it disturbs nothing else. */
let runner: Compiler | undefined;

const programToRun = () => ({ ...programToCompile(), input: program.file.input });

function showState(state: "running" | "ended" | "failed", text: string) {
  Object.assign(byId("run-state"), { className: state, textContent: text });
  const hadFocus = document.activeElement === byId("stop");
  field("stop").disabled = state !== "running";
  if (hadFocus && state !== "running") byId("start").focus();
}

async function runIn(compiler: Compiler) {
  const output = byId("output");
  let scroll = 0;
  const write = (text: string) => {
    output.append(text);
    cancelAnimationFrame(scroll);
    scroll = requestAnimationFrame(() => (output.scrollTop = output.scrollHeight));
  };
  const request = programToRun();
  const result = await compiler.ask("run", request, write);
  if (!result) return showState("failed", say("hasErrors"));
  byId("run-warnings").textContent = result.warnings;
  if (!result.error) return showState("ended", say("ended", { steps: result.steps }));
  showState("failed", result.error.rendered);
  if (request.text === program.editor.text) program.editor.mark([{ ...result.error, className: "faulty" }], "scroll");
}

export function run() {
  runner?.stop();
  const compiler = (runner = new Compiler());
  for (const id of ["output", "run-warnings"]) byId(id).replaceChildren();
  program.editor.mark([]);
  showState("running", say("running"));
  runIn(compiler)
    .catch((error: unknown) => {
      if (runner !== compiler) return;
      if (error instanceof Stopped) showState("ended", say("stopped"));
      else showState("failed", messageOf(error));
    })
    .finally(() => compiler.stop());
}

byId("start").onclick = run;
byId("stop").onclick = () => runner?.stop();

export const runView: View = {
  prepare: () => Promise.resolve(() => undefined),
  hide: () => runner?.stop(),
};

export const stackView: View = {
  async prepare(compiler) {
    const page = await compiler.ask("record", programToRun());
    return () => {
      if (page === null) return { instead: say("hasErrors") };
      // A new frame, since loading another page into the old one would add a step to the browser's history.
      const frame = byId("stack-page").cloneNode() as HTMLIFrameElement;
      frame.srcdoc = page;
      byId("stack-page").replaceWith(frame);
      return undefined;
    };
  },
};
