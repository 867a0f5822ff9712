// What the views have in common.

import type { Compiler } from "../compiler.ts";
import { program } from "../documents.ts";
import { field } from "../dom.ts";
import type { Pointer } from "../editor.ts";

/** A sentence to show above a view, or instead of it. */
export interface Note {
  above?: string;
  instead?: string;
}

export interface View {
  /** Asks for what the view shows. The returned function draws it, and is not called if the text has changed. */
  prepare(compiler: Compiler): Promise<() => Note | undefined>;
  /** The user points at this place in the program. */
  point?(offset: number, pointer: Pointer): void;
  /** Another view takes its place. */
  hide?(): void;
}

/** The program, with the option that the code generator needs. */
export function programToCompile() {
  return { ...program.source, firstIndex: Number(field("first-index").value) };
}
