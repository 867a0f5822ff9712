// What each phase makes of the program: tokens, the tree, symbols and code.

import { program } from "../documents.ts";
import { create, shorten } from "../dom.ts";
import { type Label, say, sayKind } from "../labels/index.ts";
import type { NodeRow, Rows, Scope, SymbolRow } from "../protocol.ts";
import { type Row, listing } from "./listing.ts";
import { type View, programToCompile } from "./view.ts";

const point = (offset: number) => listing.point(offset);
const cell = (value: string | number | null, className = "") => create("span", className, String(value ?? ""));

function show<Item>(name: string, headings: Label[], { rows, isCut }: Rows<Item>, row: (item: Item, index: number) => Row) {
  listing.show(
    name,
    headings.map((label) => say(label)),
    rows.map(row),
  );
  return isCut ? { above: say("rowsCut", { count: rows.length }) } : undefined;
}

export const tokensView: View = {
  point,
  async prepare(compiler) {
    const tokens = await compiler.ask("tokens", program.source);
    return () =>
      show("tokens", ["position", "kind", "text"], tokens, (token) => ({
        span: token,
        draw: () => [
          cell(token.position, "faint"),
          cell(sayKind(token.class)),
          cell(shorten(token.text, 60), `colour-${token.class}`),
        ],
      }));
  },
};

function drawNode({ depth, role, kind, text, type, symbol }: NodeRow) {
  const guides = cell("", "guides");
  guides.style.width = `${depth * 2}ch`;
  const parts = [guides];
  if (role) parts.push(cell(/^\w/.test(role) ? `${role}:` : role, "faint"));
  parts.push(cell(kind, "node"));
  if (text) parts.push(cell(shorten(text, 60), "colour-literal"));
  if (type) parts.push(cell(`: ${type}`, "colour-type"));
  if (symbol) {
    const { distance, offset } = symbol;
    const place = distance === null || offset === null ? [] : [say("framePlace", { distance, offset })];
    parts.push(cell([sayKind(symbol.kind), ...place].join(", "), "remark"));
  }
  return parts;
}

export const treeView: View = {
  point,
  async prepare(compiler) {
    const nodes = await compiler.ask("tree", program.source);
    return () => show("tree", [], nodes, (node) => ({ span: node, draw: () => drawNode(node) }));
  },
};

/** A scope's frame from its first word, and then the names that take no room in it. */
function scopeRows({ name, parent, frameSize, symbols }: Scope): Row[] {
  const title = parent === null ? say("programScope", { name, frameSize }) : say("routineScope", { name, parent, frameSize });
  const symbolRow = (symbol: SymbolRow): Row => ({
    span: symbol,
    className: symbol.offset === null ? "" : "in-frame",
    draw: () => [
      cell(symbol.offset, "faint"),
      cell(symbol.name, "node"),
      cell(sayKind(symbol.kind)),
      cell(symbol.size),
      cell([symbol.type, symbol.value].filter((it) => it !== null).join(" = "), "colour-type"),
    ],
  });
  const inFrame = symbols.filter(({ offset }) => offset !== null);
  const header: Row = { className: "in-frame header", draw: () => [cell("0–3", "faint"), cell(say("frameHeader"), "remark")] };
  const others = symbols.filter(({ offset }) => offset === null);
  return [{ className: "title", draw: () => [title] }, header, ...[...inFrame, ...others].map(symbolRow)];
}

export const symbolsView: View = {
  point,
  async prepare(compiler) {
    const rows = (await compiler.ask("symbols", program.source)).flatMap(scopeRows);
    return () => show("symbols", ["offset", "name", "kind", "size", "type"], { rows, isCut: false }, (row) => row);
  },
};

export const codeView: View = {
  point,
  async prepare(compiler) {
    const request = programToCompile();
    const code = await compiler.ask("code", request);
    if (!code) return () => ({ instead: say("hasErrors") });
    return () =>
      show("code", ["address", "instruction", "source"], code, (instruction, address) => ({
        span: instruction,
        draw: () => [
          cell(address, "faint"),
          cell(instruction.text, "node"),
          cell(shorten(request.text.slice(instruction.from, instruction.to), 48), "faint"),
        ],
      }));
  },
};
