// @ts-check
// The controls, the two listings, the output and the line that says what comes next.

import { drawArrows } from "./arrows.js";
import { Replay } from "./model.js";
import { StackDrawing, create } from "./stack.js";
import { say } from "./words.js";
/** @import { Run } from "./model.js" */

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {Run} */
const run = JSON.parse(byId("run").textContent ?? "");
const replay = new Replay(run);
const isByInstruction = () => byId("by-instruction").checked;
const stops = () => (isByInstruction() ? replay.moments : replay.stops);
const stopBefore = () => stops()[Replay.count(stops(), (it) => it < replay.moment) - 1] ?? 0;
const stopsAfter = () => stops().slice(Replay.count(stops(), (it) => it <= replay.moment));

/** What the next instruction does, in words. */
function meaning() {
  const { mnemonic, operands } = replay.instruction();
  const [p, q] = [operands[0], operands[operands.length - 1]];
  /** @type {Record<string, string>} */
  const signs = { AD: "+", SB: "-", ML: "*", DV: "/", EQ: "=", NE: "!=", GT: ">", LT: "<", GE: ">=", LE: "<=" };
  const [x, y] = [2, 1].map((depth) => replay.word(replay.state.height - depth).value);
  /** @type {Record<string, string>} */
  const meanings = {
    LA: say("LoadAddress", { p, q }),
    LV: say("LoadValue", { p, q }),
    LC: say("LoadConstant", { q }),
    LI: say("LoadIndirect", { y }),
    INT: say("RaiseTop", { q }),
    DCT: say("LowerTop", { q }),
    J: say("Jump", { q }),
    FJ: y === 0 ? say("JumpTaken", { y, q }) : say("JumpNotTaken", { y }),
    HL: say("Halt"),
    ST: say("Store", { x, y }),
    CALL: say("Call", { p, q }),
    EP: say("ExitProcedure"),
    EF: say("ExitFunction"),
    RC: say("ReadChar"),
    RI: say("ReadInteger"),
    WRC: say("WriteChar"),
    WRI: say("WriteInteger", { y }),
    WLN: say("WriteLine"),
    NEG: say("Negate", { y }),
    CV: say("Copy", { y }),
  };
  if (mnemonic in meanings) return meanings[mnemonic];
  const sign = signs[mnemonic];
  return "+-*/".includes(sign) ? say("Calculate", { x, sign, y }) : say("Compare", { x, sign, y });
}

function drawStatus() {
  const { pc, base, height } = replay.state;
  const isLast = replay.moment === replay.last;
  const hasFailed = isLast && !run.isCut && run.error !== null;
  let text = say("NextInstruction", { instruction: replay.instruction().text, meaning: meaning() });
  if (isLast && run.isCut) {
    const count = replay.last.toLocaleString(document.documentElement.lang);
    text = run.error === null ? say("CutBeforeEnd", { count }) : `${say("CutBeforeError", { count })}\n\n${run.error}`;
  } else if (isLast) {
    text = run.error ?? say("Ended");
  }
  byId("status").textContent = hasFailed ? text : `pc = ${pc}   b = ${base}   t = ${height - 1}\n${text}`;
  byId("status").classList.toggle("error", hasFailed);
}

/**
 * Scrolls no more than it takes to show an element, with a little around it.
 * @param {HTMLElement} view
 * @param {Element | null} element
 */
function reveal(view, element) {
  if (!element) return;
  const [outer, inner] = [view.getBoundingClientRect(), element.getBoundingClientRect()];
  const below = Math.max(inner.bottom + 40 - outer.bottom, 0);
  view.scrollTop += Math.min(below, inner.top - 40 - outer.top);
}

/**
 * Of a long listing, only the part around the next item is drawn.
 * @param {string} id
 * @param {[first: number, last: number]} numbers
 * @param {number} next
 * @param {(number: number) => HTMLElement} draw
 * @param {(moment: number) => number} numberAt
 */
function drawListing(id, [first, last], next, draw, numberAt) {
  const start = Math.max(first, (Math.floor(next / 200) - 2) * 200);
  const rows = Array.from({ length: Math.min(last - start + 1, 1000) }, (_, at) => {
    const [number, row] = [start + at, draw(start + at)];
    const isThere = (/** @type {number} */ moment) => numberAt(moment) === number;
    row.dataset.number = String(number);
    row.classList.toggle("next", number === next);
    row.classList.toggle("previous", number !== next && replay.moment > 0 && isThere(stopBefore()));
    row.onclick = () => {
      if (id === "code") byId("by-instruction").checked = true;
      const isArrival = (/** @type {number} */ it) =>
        isThere(it) && (!isByInstruction() || it === 0 || !isThere(it - 1));
      goTo(stopsAfter().find(isArrival) ?? stops().find(isArrival));
    };
    return row;
  });
  byId(id).replaceChildren(...rows);
  reveal(byId(id), rows[next - start]);
}

/** @param {number} moment */
function extentAt(moment) {
  const { address, extent } = replay.instruction(moment);
  return (isByInstruction() ? undefined : replay.statements.get(address)) ?? extent;
}

function drawProgram() {
  const { lines, code } = run.program;
  const [line, start, end] = extentAt(replay.moment);
  const drawLine = (/** @type {number} */ number) => {
    if (number !== line) return create("div", "", lines[number - 1]);
    const part = (/** @type {number[]} */ ...range) => [...lines[line - 1]].slice(...range).join("");
    return create("div", "current", part(0, start), create("mark", "", part(start, end)), part(end));
  };
  drawListing("source", [1, lines.length], line, drawLine, (moment) => extentAt(moment)[0]);
  const drawCode = (/** @type {number} */ at) => create("div", code[at][2][0] === line ? "current" : "", code[at][0]);
  drawListing("code", [0, code.length - 1], replay.state.pc, drawCode, (moment) => run.states[moment][0]);
}

function drawOutput() {
  const [before, now] = [run.states[stopBefore()][3], replay.state.written];
  const decoder = new TextDecoder();
  const decode = (/** @type {number[]} */ ...range) =>
    decoder.decode(Uint8Array.from(run.output.slice(...range)), { stream: true });
  byId("output").replaceChildren(decode(0, before), create("mark", "changed", decode(before, now)));
  byId("output").scrollTop = byId("output").scrollHeight;
}

function draw() {
  const step = Replay.count(stops(), (it) => it <= replay.moment) - 1;
  Object.assign(byId("slider"), { max: stops().length - 1, value: step });
  byId("count").textContent = say("StepCount", { step, last: `${stops().length - 1}${run.isCut ? "+" : ""}` });
  for (const id of ["first", "back"]) byId(id).disabled = replay.moment === 0;
  for (const id of ["next", "over", "last"]) byId(id).disabled = replay.moment === replay.last;
  drawStatus();
  drawProgram();
  drawOutput();
  const stack = new StackDrawing(replay, replay.setSince(stopBefore()));
  stack.drawFrames(byId("frames"));
  drawArrows(byId("arrows"), byId("frames").getBoundingClientRect(), stack);
  reveal(byId("stack-view"), byId("frames").lastElementChild);
}

/** @param {number | undefined} moment */
function goTo(moment) {
  replay.moment = moment ?? replay.moment;
  draw();
  // The address names the moment, so that a link can lead straight to it. A page inside another has no address.
  if (window === window.top) history.replaceState(null, "", `#${replay.moment}`);
}

function followAddress() {
  const moment = Math.min(Math.max(parseInt(location.hash.slice(1)) || 0, 0), replay.last);
  if (!replay.stops.includes(moment)) byId("by-instruction").checked = true;
  replay.moment = moment;
  draw();
}

const isInThisFrameOrBelow = (/** @type {number} */ moment) => run.states[moment][1] <= replay.state.base;
/** @type {Record<string, [key: string, moment: () => number | undefined]>} */
const moves = {
  first: ["Home", () => 0],
  back: ["ArrowLeft", stopBefore],
  next: ["ArrowRight", () => stopsAfter()[0]],
  over: ["o", () => stopsAfter().find(isInThisFrameOrBelow) ?? replay.last],
  last: ["End", () => replay.last],
};
for (const [id, [, moment]] of Object.entries(moves)) byId(id).onclick = () => goTo(moment());
document.onkeydown = (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "i") byId(isByInstruction() ? "by-statement" : "by-instruction").click();
  const move = Object.values(moves).find(([key]) => key === event.key);
  if (!move) return;
  event.preventDefault();
  goTo(move[1]());
};
byId("slider").oninput = () => goTo(stops()[byId("slider").valueAsNumber]);
byId("by-statement").onchange = byId("by-instruction").onchange = window.onresize = draw;
window.onhashchange = followAddress;
followAddress();
