// @ts-check
// Draws the stack of activation records at one moment.

import { Replay } from "./model.js";
import { say } from "./words.js";
/** @import { Slot, StackFrame } from "./model.js" */

/**
 * Text stays text: nothing on this page is ever parsed as markup.
 * @param {string} tag
 * @param {string} classes
 * @param {(Node | string)[]} children
 */
export function create(tag, classes, ...children) {
  const element = document.createElement(tag);
  element.className = classes;
  element.append(...children);
  return element;
}

/** @typedef {{kind: "static" | "dynamic" | "reference", from: number, to: number, isOld: boolean}} Arrow */

export class StackDrawing {
  /** Of a deep stack or a long list, only so much is drawn, with whatever was just set or is pointed to. */
  static TOP_FRAMES = 20;
  static BOTTOM_FRAMES = 2;
  static ELEMENTS = 100;
  static ROWS = 200;

  /**
   * @param {Replay} replay
   * @param {Set<number>} changed
   */
  constructor(replay, changed) {
    this.replay = replay;
    this.changed = changed;
    this.frames = replay.frames();
    /** @type {Map<number, HTMLElement>} What an arrow starts or ends at, by address. */
    this.anchors = new Map();
    this.arrows = this.frames.slice(-StackDrawing.TOP_FRAMES).flatMap((frame) => this.arrowsFrom(frame));
    const top = this.frames.length - StackDrawing.TOP_FRAMES;
    const reached = new Set(this.arrows.filter((it) => it.kind !== "dynamic").map((it) => this.frameOf(it.to)));
    this.shown = this.frames.map((frame, at) => at < StackDrawing.BOTTOM_FRAMES || at >= top || reached.has(frame));
  }

  /** @param {number} address */
  frameOf(address) {
    return this.frames[Replay.count(this.frames, (frame) => frame.base <= address) - 1];
  }

  /**
   * @param {StackFrame} frame
   * @returns {Arrow[]}
   */
  arrowsFrom(frame) {
    if (frame.routine.kind === "program") return [];
    /** @type {(kind: Arrow["kind"], offset: number) => Arrow} */
    const arrow = (kind, offset) => {
      const from = frame.base + offset;
      return { kind, from, to: this.replay.word(from).value, isOld: frame !== this.frames.at(-1) };
    };
    const references = frame.routine.slots.filter((slot) => slot.role === "reference");
    const links = [arrow("static", Replay.STATIC_LINK), arrow("dynamic", Replay.DYNAMIC_LINK)];
    return [...links, ...references.map((slot) => arrow("reference", slot.offset))];
  }

  /**
   * @param {number} address
   * @param {boolean} isChar
   */
  show(address, isChar) {
    const { value } = this.replay.word(address);
    if (!isChar) return String(value);
    return value >= 32 && value < 127 ? `'${String.fromCharCode(value)}'` : `#${value}`;
  }

  /**
   * @param {number} position
   * @param {number[]} lengths
   */
  indexes(position, lengths) {
    const sizes = lengths.map((_, at) => lengths.slice(at + 1).reduce((size, length) => size * length, 1));
    return sizes.map((size, at) => (Math.floor(position / size) % lengths[at]) + this.replay.run.program.firstIndex);
  }

  /** @param {number} address */
  nameOf(address) {
    const { routine, base } = this.frameOf(address);
    const slot = routine.slots.filter((it) => base + it.offset <= address).at(-1);
    if (!slot) return say("ResultOf", { name: routine.name });
    return (
      slot.name +
      this.indexes(address - base - slot.offset, slot.lengths)
        .map((it) => `(.${it}.)`)
        .join("")
    );
  }

  /**
   * @param {string} classes
   * @param {number} address
   * @param {string} name
   * @param {string} value
   */
  row(classes, address, name, value, note = "") {
    const shown = create("span", value && this.changed.has(address) ? "value changed" : "value", value);
    const cells = [[String(address)], [name], [shown, create("span", "note", note)]];
    const row = create("div", `word ${classes}`, ...cells.map((parts) => create("span", "", ...parts)));
    this.anchors.set(address, row);
    return row;
  }

  /** @param {StackFrame} frame */
  header({ routine, base, end }) {
    if (routine.kind === "program") return [this.row("header", base, say("Header"), "", say("HeaderUnused"))];
    /** @type {(offset: number, name: string, note: (value: number) => string) => HTMLElement} */
    const row = (offset, name, note) => {
      const { value } = this.replay.word(base + offset);
      return this.row("header", base + offset, name, String(value), note(value));
    };
    const owner = (/** @type {number} */ address) => this.frameOf(address).routine.name;
    const line = (/** @type {number} */ call) => say("Line", { line: this.replay.run.program.code[call][2][0] });
    const isFunction = routine.kind === "function";
    const result = isFunction && end > base ? this.show(base, routine.isChar) : "";
    return [
      this.row("header", base, say("Result"), result, isFunction ? "" : say("Unused")),
      row(Replay.DYNAMIC_LINK, say("DynamicLink"), owner),
      row(Replay.RETURN_ADDRESS, say("ReturnAddress"), line),
      row(Replay.STATIC_LINK, say("StaticLink"), owner),
    ];
  }

  /**
   * @param {number} first
   * @param {Slot} slot
   */
  array(first, { name, lengths, isChar }) {
    const size = lengths.reduce((product, length) => product * length, 1);
    const row = this.row("", first, name, "", lengths.map((length) => `(.${length}.)`).join(""));
    const pointed = this.arrows.filter((arrow) => arrow.kind === "reference").map((arrow) => arrow.to);
    const wanted = [...pointed, ...[...this.changed].slice(-StackDrawing.ELEMENTS)].map((address) => address - first);
    const positions = new Set([...Array(StackDrawing.ELEMENTS).keys(), ...wanted].filter((it) => it >= 0 && it < size));
    const elements = create("span", "elements");
    let next = 0;
    for (const position of [...positions].sort((a, b) => a - b)) {
      const address = first + position;
      const element = create("span", "element", this.show(address, isChar));
      element.classList.toggle("changed", this.changed.has(address));
      element.classList.toggle("pointed", pointed.includes(address));
      element.dataset.index = this.indexes(position, lengths).join(",");
      element.title = say("Element", { name: this.nameOf(address), address });
      if (position > next) elements.append("…");
      if (lengths.length > 1 && position > 0 && position % lengths[lengths.length - 1] === 0)
        elements.append(create("span", "break"));
      elements.append(element);
      this.anchors.set(address, element);
      next = position + 1;
    }
    if (next < size) elements.append(say("MoreElements", { count: size - next }));
    row.append(elements);
    return row;
  }

  /**
   * @param {number} address
   * @param {Slot} slot
   */
  slot(address, slot) {
    if (slot.lengths.length > 0) return this.array(address, slot);
    if (slot.role !== "reference") return this.row("", address, slot.name, this.show(address, slot.isChar));
    const { value } = this.replay.word(address);
    const note = `${this.nameOf(value)} = ${this.show(value, slot.isChar)}`;
    return this.row("", address, `VAR ${slot.name}`, String(value), note);
  }

  /**
   * A word above the frame's variables, with the instruction that left it there.
   * @param {number} address
   */
  temporary(address) {
    const { value, moment } = this.replay.word(address);
    const by = this.replay.instruction(moment - 1);
    const classes = address < this.replay.state.height ? "temporary" : "temporary waiting";
    if (by.mnemonic === "INT") return this.row(classes, address, say("Reserved"), "");
    return this.row(classes, address, say("Temporary"), String(value), say("PushedBy", { instruction: by.text }));
  }

  /** @param {StackFrame} frame */
  frame(frame) {
    const { routine, base } = frame;
    const isCurrent = frame === this.frames.at(-1);
    // A call's arguments wait above the top, from its `DCT` to its `CALL`.
    const isCalling = isCurrent && this.replay.instruction().mnemonic === "CALL";
    const end = isCalling ? this.replay.run.states[this.replay.moment - 1][2] : frame.end;
    // The variables come with the routine's `INT`.
    const slots = routine.slots.filter((slot) => end > base || slot.role !== "variable");
    const above = Math.max(end - base - routine.size, 0);
    const rows = [
      ...this.header(frame),
      ...slots.slice(0, StackDrawing.ROWS).map((slot) => this.slot(base + slot.offset, slot)),
      ...(slots.length > StackDrawing.ROWS || above > StackDrawing.ROWS ? [create("div", "gap", "…")] : []),
      ...[...Array(Math.min(above, StackDrawing.ROWS)).keys()].reverse().map((at) => this.temporary(end - 1 - at)),
    ];
    /** @type {Record<string, string>} */
    const kinds = { program: say("Program"), function: say("Function"), procedure: say("Procedure") };
    const title = create("h3", "", routine.name, create("span", "note", kinds[routine.kind]));
    return create("div", isCurrent ? "frame current" : "frame", title, ...rows);
  }

  /** @param {HTMLElement} container */
  drawFrames(container) {
    const parts = [];
    let hidden = 0;
    for (const [at, frame] of this.frames.entries()) {
      if (this.shown[at] && hidden > 0) parts.push(create("div", "gap", say("MoreFrames", { count: hidden })));
      if (this.shown[at]) parts.push(this.frame(frame));
      hidden = this.shown[at] ? 0 : hidden + 1;
    }
    container.replaceChildren(...parts);
  }
}
