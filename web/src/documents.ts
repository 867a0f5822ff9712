// The two texts that the user works on, a program and a grammar: their names, and keeping them safe.

import { byId, field, notify } from "./dom.ts";
import { Editor } from "./editor.ts";
import { say } from "./labels/index.ts";
import { load, store } from "./storage.ts";

export interface File {
  name: string;
  text: string;
  /** What the program reads, or what the grammar parses. */
  input: string;
}

/** How many texts are kept after an example, a file or a link has replaced them. */
const EARLIER_TEXTS = 5;

function isFile(value: unknown): value is File {
  const file = value as Partial<File> | null;
  return [file?.name, file?.text, file?.input].every((it) => typeof it === "string");
}

function loadFiles(key: string) {
  try {
    return (JSON.parse(load(key) ?? "[]") as unknown[]).filter(isFile);
  } catch {
    return [];
  }
}

export class Document {
  readonly kind: keyof typeof EXAMPLES;
  readonly editor: Editor;
  readonly examples: File[];
  /** The latest first. */
  earlier: File[];
  name = "";
  isStored = true;
  onOpen: (() => void) | undefined;
  readonly #input: HTMLInputElement;

  constructor(kind: keyof typeof EXAMPLES) {
    this.kind = kind;
    this.editor = new Editor(byId(`${kind}-editor`), kind);
    this.examples = EXAMPLES[kind];
    this.earlier = loadFiles(`${kind}.earlier`);
    this.#input = field(`${kind}-input`);
    this.#show(loadFiles(kind)[0] ?? this.examples[0]);
    this.editor.onChange.push(() => this.#store());
    this.#input.addEventListener("input", () => this.#store());
  }

  get source() {
    return { name: this.name, text: this.editor.text };
  }

  get file(): File {
    return { ...this.source, input: this.#input.value };
  }

  open(file: File) {
    const old = this.file;
    if (old.text.trim() && ![file, ...this.examples].some(({ text }) => text === old.text)) {
      const others = this.earlier.filter(({ text }) => text !== old.text && text !== file.text);
      this.earlier = [old, ...others].slice(0, EARLIER_TEXTS);
      store(`${this.kind}.earlier`, JSON.stringify(this.earlier));
      notify(say("keptEarlier"));
    }
    this.#show(file);
    this.#store();
    this.onOpen?.();
  }

  rename(name: string) {
    this.#showName(name);
    this.#store();
  }

  #showName(name: string) {
    this.name = name;
    byId(`${this.kind}-name`).textContent = name;
    if (this.kind === "grammar") field("is-ebnf").checked = /\.ebnf$/i.test(name);
  }

  #show({ name, text, input }: File) {
    this.#showName(name);
    this.#input.value = input;
    this.editor.replaceText(text);
  }

  #store() {
    const wasStored = this.isStored;
    this.isStored = store(this.kind, JSON.stringify([this.file]));
    if (wasStored && !this.isStored) notify(say("notStored"));
  }
}

export const program = new Document("program");
export const grammar = new Document("grammar");

addEventListener("beforeunload", (event) => {
  if (!program.isStored || !grammar.isStored) event.preventDefault();
});
