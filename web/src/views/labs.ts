// What the course expects each lab to print for the program.

import { byId, download, field } from "../dom.ts";
import { say } from "../labels/index.ts";
import { type View, programToCompile } from "./view.ts";

const MAX_LINES = 5000;

export const labsView: View = {
  async prepare(compiler) {
    const [stage, nestedSubroutines] = [field("stage").value, field("nested-subroutines").checked];
    const output = await compiler.ask("lab", { ...programToCompile(), stage, nestedSubroutines });
    if (output === null) return () => ({ instead: say("hasErrors") });
    return () => {
      const lines = output.split("\n", MAX_LINES + 1);
      byId("nested-option").hidden = stage !== "parser";
      byId("lab-output").textContent = lines.slice(0, MAX_LINES).join("\n");
      byId("save-lab").onclick = () => download(`${stage}.txt`, output);
      return lines.length > MAX_LINES ? { above: say("rowsCut", { count: MAX_LINES }) } : undefined;
    };
  },
};
