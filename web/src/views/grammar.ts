// Questions about a grammar that the user types: its sets, table, conflicts, rewrites and parses.

import { grammar } from "../documents.ts";
import { byId, create, field, withCode } from "../dom.ts";
import { say } from "../labels/index.ts";
import { drawProblem } from "../problems.ts";
import type { Block, GrammarQuestion } from "../protocol.ts";
import type { View } from "./view.ts";

/** A browser takes seconds to lay out more. */
const MAX_CELLS = 10_000;
const MAX_LINES = 2000;
const MAX_PICTURE_BYTES = 1 << 20;

function chosenQuestion(): GrammarQuestion {
  const name = field("question").value as GrammarQuestion["name"];
  switch (name) {
    case "sets":
    case "table":
    case "check":
      return { name, lookahead: Number(field("lookahead").value) };
    case "parse": {
      const [method, derivation] = [field("method").value, field("derivation").value || null];
      return { name, input: grammar.file.input, method, derivation, trace: field("show-steps").checked };
    }
    case "ambiguity":
      return { name, maxLength: Number(field("max-length").value) };
    default:
      return { name };
  }
}

function cutNote(shown: number, all: number) {
  return shown < all ? [create("p", "remark", say("rowsCut", { count: shown }))] : [];
}

function drawTable([headings, ...rows]: string[][]) {
  const shown = rows.slice(0, Math.floor(MAX_CELLS / headings.length));
  const row = (tag: "th" | "td", cells: string[]) => create("tr", "", ...cells.map((cell) => create(tag, "", cell)));
  const table = create("table", "", row("th", headings), ...shown.map((cells) => row("td", cells)));
  return [table, ...cutNote(shown.length, rows.length)];
}

/** As an image, a picture can run no script, whatever the grammar holds. */
function drawPicture(svg: string) {
  if (svg.length > MAX_PICTURE_BYTES) return create("p", "remark", say("pictureTooLarge"));
  const image = Object.assign(create("img", ""), { alt: say("picture") });
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const box = /<svg[^>]*viewBox="0 0 (\d+) (\d+)"/.exec(svg);
  if (box) Object.assign(image, { width: box[1], height: box[2] });
  return image;
}

function drawBlock(block: Block): HTMLElement[] {
  if ("heading" in block) return [create("h3", "", ...withCode(block.heading))];
  if ("sentence" in block) return [create("p", "", ...withCode(block.sentence))];
  if ("table" in block) return drawTable(block.table);
  if ("svg" in block) return [drawPicture(block.svg)];
  return [create("pre", "", block.lines.slice(0, MAX_LINES).join("\n")), ...cutNote(MAX_LINES, block.lines.length)];
}

// The name's ending says which notation a text is in, so that a saved file and a link keep it.
field("is-ebnf").addEventListener("input", () => {
  const name = grammar.name.replace(/(\.\w+)?$/, field("is-ebnf").checked ? ".ebnf" : ".bnf");
  grammar.rename(name);
});

export const grammarView: View = {
  async prepare(compiler) {
    const question = chosenQuestion();
    for (const option of document.querySelectorAll<HTMLElement>("[data-questions]")) {
      option.hidden = !option.dataset.questions?.split(" ").includes(question.name);
    }
    const request = { ...grammar.source, isEbnf: field("is-ebnf").checked, question };
    const { problems, blocks, inputError } = await compiler.ask("grammar", request);
    return () => {
      grammar.editor.showProblems(problems);
      const list = create("ul", "problems", ...problems.map((problem) => drawProblem(problem, grammar.editor)));
      const error = inputError === null ? [] : [create("pre", "failed", inputError)];
      byId("grammar-answer").replaceChildren(list, ...error, ...blocks.flatMap(drawBlock));
      return undefined;
    };
  },
};
