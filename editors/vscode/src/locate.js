// @ts-check
// Finds kplc, or tells the user why it cannot be used.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import which from "which";

const ADVICE = "Install it with `cargo install --locked --path .` in its source folder, or set `kpl.path`.";
const OPEN_SETTING = "Set kpl.path";

/** @returns {Promise<string | undefined>} The full path of a kplc that has the language server. */
export async function locateKplc() {
  const setting = vscode.workspace.getConfiguration("kpl").get("path", "").trim();
  // Windows copies a path with quotes around it.
  const wanted = setting.replace(/^"(.*)"$/, "$1").replace(/^~(?=[/\\])/, homedir);
  const path = [process.env.PATH, join(homedir(), ".cargo", "bin")].join(delimiter);
  const candidates = (await which(wanted || "kplc", { path, all: true, nothrow: true })) ?? [];
  for (const candidate of candidates) {
    if (await hasServer(candidate)) {
      return candidate;
    }
  }
  if (candidates.length > 0) {
    void complain(`${candidates[0]} is an old kplc or another program: it has no language server.`);
  } else {
    void complain(wanted ? `kplc was not found at ${wanted}.` : "kplc was not found on the PATH.");
  }
  return undefined;
}

/**
 * The compiler that students write in the course is called kplc too.
 * @param {string} program
 */
async function hasServer(program) {
  try {
    const { stdout } = await promisify(execFile)(program, ["lsp", "--help"], { timeout: 10_000 });
    return stdout.includes("kplc lsp");
  } catch {
    return false;
  }
}

/** @param {string} problem */
async function complain(problem) {
  if ((await vscode.window.showErrorMessage(`${problem} ${ADVICE}`, OPEN_SETTING)) === OPEN_SETTING) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "kpl.path");
  }
}
