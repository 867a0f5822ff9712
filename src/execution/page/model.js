// @ts-check
// The recorded run, and the machine's state at any moment of it.

/** @typedef {[line: number, start: number, end: number]} Extent */
/** @typedef {{name: string, offset: number, role: string, lengths: number[], isChar: boolean}} Slot */
/** @typedef {{name: string, kind: string, isChar: boolean, size: number, slots: Slot[]}} Routine */
/**
 * @typedef {object} Program
 * @property {string[]} lines
 * @property {[text: string, routine: number, extent: Extent][]} code
 * @property {[address: number, extent: Extent][]} statements
 * @property {Routine[]} routines
 * @property {number} firstIndex
 */
/** @typedef {[pc: number, base: number, height: number, written: number, ...set: number[]]} State */
/** @typedef {{program: Program, states: State[], output: number[], isCut: boolean, error: string | null}} Run */
/** @typedef {{value: number, moment: number}} Word */
/** @typedef {{routine: Routine, base: number, end: number}} StackFrame */

/** A moment is the number of instructions that have been carried out. */
export class Replay {
  static DYNAMIC_LINK = 1;
  static RETURN_ADDRESS = 2;
  static STATIC_LINK = 3;
  static HEADER = 4;

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.moment = 0;
    /** @type {Map<number, Word[]>} Every value of each word, in the order of time. */
    this.history = new Map();
    run.states.forEach(([, , , , ...set], moment) => {
      for (let at = 0; at < set.length; at += 2) {
        const values = this.history.get(set[at]) ?? [];
        values.push({ value: set[at + 1], moment });
        this.history.set(set[at], values);
      }
    });
    this.statements = new Map(run.program.statements);
    this.moments = run.states.map((_, moment) => moment);
    this.last = run.states.length - 1;
    /** Where stepping by statements stops. */
    this.stops = this.moments.filter((it) => it === 0 || it === this.last || this.statements.has(run.states[it][0]));
  }

  get state() {
    const [pc, base, height, written] = this.run.states[this.moment];
    return { pc, base, height, written };
  }

  /** The instruction that is next at a moment. */
  instruction(moment = this.moment) {
    const address = this.run.states[moment][0];
    const [text, , extent] = this.run.program.code[address];
    const [mnemonic, operands = ""] = text.split(" ");
    return { address, text, extent, mnemonic, operands: operands.split(",").map(Number) };
  }

  /**
   * How many items of a sorted list pass a test that fails from some item on.
   * @template T
   * @param {T[]} items
   * @param {(item: T) => boolean} passes
   */
  static count(items, passes) {
    let [low, high] = [0, items.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      [low, high] = passes(items[middle]) ? [middle + 1, high] : [low, middle];
    }
    return low;
  }

  /**
   * @param {number} address
   * @returns {Word}
   */
  word(address) {
    const values = this.history.get(address) ?? [];
    return values[Replay.count(values, (it) => it.moment <= this.moment) - 1] ?? { value: 0, moment: 0 };
  }

  /** The frames, from the program's up. Each ends where the next one starts. */
  frames() {
    const { code, routines } = this.run.program;
    /** @type {StackFrame[]} */
    const frames = [];
    let { pc, base, height: end } = this.state;
    for (;;) {
      const routine = routines[code[pc][1]];
      frames.push({ routine, base, end });
      if (routine.kind === "program") return frames.reverse();
      [pc, base, end] = [
        this.word(base + Replay.RETURN_ADDRESS).value,
        this.word(base + Replay.DYNAMIC_LINK).value,
        base,
      ];
    }
  }

  /**
   * The addresses that were set after an earlier moment.
   * @param {number} since
   */
  setSince(since) {
    const states = this.run.states.slice(since + 1, this.moment + 1);
    return new Set(states.flatMap((state) => state.filter((_, at) => at >= 4 && at % 2 === 0)));
  }
}
