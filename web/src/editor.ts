// A CodeMirror editor that can show problems and marks. It knows nothing of KPL.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { type Diagnostic, lintKeymap, linter, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, RangeSet, RangeSetBuilder, StateEffect, StateField, Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { create, withCode } from "./dom.ts";
import { type Label, onLanguageChange, say } from "./labels/index.ts";
import type { Checked, Problem, Span } from "./protocol.ts";

export interface Mark extends Span {
  className: string;
}

/** How the user pointed at a place in the text. */
export type Pointer = "mouse" | "cursor";

function decorateMarks(marks: Mark[], length: number) {
  const visible = marks.filter(({ from, to }) => from < to && to <= length);
  const ranges = visible.map(({ from, to, className }) => Decoration.mark({ class: className }).range(from, to));
  return Decoration.set(ranges, true);
}

function decorateColours(colouring: Checked["colours"]) {
  const sets = Object.entries(colouring).map(([name, offsets]) => {
    const [ranges, mark] = [new RangeSetBuilder<Decoration>(), Decoration.mark({ class: `colour-${name}` })];
    for (let at = 0; at < offsets.length; at += 2) ranges.add(offsets[at], offsets[at + 1], mark);
    return ranges.finish();
  });
  return RangeSet.join(sets);
}

/** Styled ranges that move with the text until they are set again. */
function decorationLayer() {
  const effect = StateEffect.define<DecorationSet>();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => effects.find((it) => it.is(effect))?.value ?? old.map(changes),
    provide: (it) => EditorView.decorations.from(it),
  });
  return { effect, field };
}

const colours = decorationLayer();
const marks = decorationLayer();

export class Editor {
  readonly view: EditorView;
  readonly onChange: (() => void)[] = [];
  readonly onPoint: ((offset: number, pointer: Pointer) => void)[] = [];
  readonly #additions = new Compartment();

  constructor(parent: HTMLElement, label: Label) {
    const wording = new Compartment();
    const words = () => [
      EditorView.contentAttributes.of({ "aria-label": say(label) }),
      EditorState.phrases.of({ Completions: say("completions"), Diagnostics: say("problems"), close: say("close") }),
    ];
    const extensions = [
      this.#additions.of([]),
      wording.of(words()),
      [lineNumbers(), history(), highlightSpecialChars(), EditorView.lineWrapping, colours.field, marks.field],
      // Otherwise the first problems would set the whole editor up again.
      linter(null),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) this.onChange.forEach((listener) => listener());
        else if (selectionSet) this.#point(state.selection.main.head, "cursor");
      }),
      EditorView.domEventHandlers({ mousemove: (event, view) => this.#point(view.posAtCoords(event), "mouse") }),
    ];
    this.view = new EditorView({ parent, extensions });
    onLanguageChange(() => this.view.dispatch({ effects: wording.reconfigure(words()) }));
  }

  get text() {
    return this.view.state.doc.toString();
  }

  get cursor() {
    return this.view.state.selection.main.head;
  }

  extend(extension: Extension) {
    this.view.dispatch({ effects: this.#additions.reconfigure(extension) });
  }

  /** The user can undo this, unless it is the first text. */
  replaceText(text: string, cursor = 0) {
    const { state } = this.view;
    const insert = state.toText(text);
    this.view.dispatch({
      changes: { from: 0, to: state.doc.length, insert },
      selection: { anchor: Math.min(cursor, insert.length) },
      annotations: [isolateHistory.of("full"), Transaction.addToHistory.of(state.doc.length > 0)],
      effects: [colours.effect.of(Decoration.none), marks.effect.of(Decoration.none)],
      scrollIntoView: true,
    });
  }

  showProblems(problems: Problem[], colouring: Checked["colours"] = {}) {
    const diagnostics = problems.map((problem) => this.#diagnostic(problem));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), { effects: colours.effect.of(decorateColours(colouring)) });
  }

  /** Replaces the marks, and scrolls the editor, but not the page, to the first of them. */
  mark(list: Mark[], scroll: "scroll" | "stay" = "stay") {
    const { view } = this;
    if (list.length === 0 && view.state.field(marks.field).size === 0) return;
    view.dispatch({ effects: marks.effect.of(decorateMarks(list, view.state.doc.length)) });
    if (scroll === "stay" || !list[0] || list[0].from > view.state.doc.length) return;
    const { top, bottom } = view.lineBlockAt(list[0].from);
    const { scrollTop, clientHeight } = view.scrollDOM;
    if (top < scrollTop || bottom + 20 > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 2;
  }

  select({ from, to }: Span) {
    const end = this.view.state.doc.length;
    this.view.dispatch({ selection: { anchor: Math.min(to, end), head: Math.min(from, end) }, scrollIntoView: true });
    this.view.focus();
  }

  /** A fix is for the text that it was made for, so the returned function does nothing once that has changed. */
  prepareFix({ changes }: NonNullable<Problem["fix"]>) {
    const { doc } = this.view.state;
    return () => {
      if (this.view.state.doc === doc) this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
      this.view.focus();
    };
  }

  #point(offset: number | null, pointer: Pointer) {
    // A listener may change the marks, which CodeMirror forbids during an update.
    if (offset !== null) queueMicrotask(() => this.onPoint.forEach((listener) => listener(offset, pointer)));
  }

  #diagnostic({ from, to, severity, message, help, fix }: Problem): Diagnostic {
    const renderMessage = () => create("div", "", ...withCode(message), create("div", "help", ...withCode(help ?? "")));
    const actions = fix ? [{ name: fix.title.replaceAll("`", ""), apply: this.prepareFix(fix) }] : [];
    return { from, to, severity, message, renderMessage, actions };
  }
}
