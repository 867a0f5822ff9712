// The list of errors and warnings under an editor.

import { Compiler } from "./compiler.ts";
import { button, create, messageOf, withCode } from "./dom.ts";
import type { Editor } from "./editor.ts";
import type { Problem } from "./protocol.ts";

const explainer = new Compiler();

/** The manual's text has examples between lines of three backticks. */
async function explanation(code: string) {
  const pieces = (await explainer.ask("explain", { code }).catch(messageOf)).split(/^```.*\n?/m);
  return pieces.map((piece, index) => (index % 2 === 1 ? create("pre", "", piece) : create("p", "", ...withCode(piece))));
}

export function drawProblem(problem: Problem, editor: Editor) {
  const { position, severity, code, message, help, rendered, fix } = problem;
  const summary = create("summary", "", create("span", "code", code), " ", create("span", "message", ...withCode(message)));
  if (help) summary.append(create("div", "help", ...withCode(help)));
  const details = create("details", "", summary);
  const showMore = async () => details.append(create("pre", "", rendered), ...(await explanation(code)));
  details.addEventListener("toggle", () => void showMore(), { once: true });
  const place = button("place", () => editor.select(problem), position);
  const item = create("li", severity, place, details);
  if (fix) item.append(button("fix", editor.prepareFix(fix), ...withCode(fix.title)));
  return item;
}
