// @ts-check
// Starts the language server, and runs a file.

import { basename, dirname, join } from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { findKplc } from "./locate.mjs";

const ADVICE = "Install kplc, or set `kpl.path` to its full path.";
const OPEN_SETTING = "Set kpl.path";

/** The folder where a package for one system keeps its kplc. */
let bundleFolder = "";
/** @type {LanguageClient | undefined} */
let client;
/** Restarts take turns, so that two servers never run at once. */
let restarting = Promise.resolve();

/** @param {vscode.ExtensionContext} context */
export function activate(context) {
  bundleFolder = join(context.extensionPath, "dist");
  context.subscriptions.push(
    vscode.commands.registerCommand("kpl.run", run),
    vscode.commands.registerCommand("kpl.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("kpl.path") || change.affectsConfiguration("kpl.language")) {
        void restart();
      }
    }),
  );
  return restart();
}

export async function deactivate() {
  const running = client?.isRunning() ? client : undefined;
  client = undefined;
  await running?.dispose();
}

function restart() {
  restarting = restarting.then(deactivate, deactivate).then(start);
  return restarting;
}

/** The language of kplc's messages, as a value for `KPLC_LANG`. */
function language() {
  const setting = vscode.workspace.getConfiguration("kpl").get("language", /** @type {string} */ ("auto"));
  if (setting !== "auto") {
    return setting;
  }
  return process.env.KPLC_LANG || (vscode.env.language.split("-")[0] === "vi" ? "vi" : "en");
}

/** Returns the full path of kplc, or tells the user why it cannot be used. */
async function locateKplc() {
  const { path, problem } = await findKplc(vscode.workspace.getConfiguration("kpl").get("path", ""), bundleFolder);
  if (problem) {
    void showProblem(problem);
  }
  return path;
}

/** @param {string} problem */
async function showProblem(problem) {
  if ((await vscode.window.showErrorMessage(`${problem} ${ADVICE}`, OPEN_SETTING)) === OPEN_SETTING) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "kpl.path");
  }
}

async function start() {
  const command = await locateKplc();
  if (command) {
    const options = { documentSelector: [{ language: "kpl" }], initializationOptions: { language: language() } };
    client = new LanguageClient("kpl", "KPL", { command, args: ["lsp"] }, options);
    await client.start();
  }
}

/**
 * A task has a terminal for the program's input, and no shell that could misread the file's name.
 * @param {vscode.Uri} [clicked] The file whose run button was pressed.
 */
async function run(clicked) {
  const uri = clicked ?? vscode.window.activeTextEditor?.document.uri;
  if (!uri) {
    void vscode.window.showErrorMessage("Open a KPL program to run.");
    return;
  }
  const document = await vscode.workspace.openTextDocument(uri);
  const file = (document.isDirty || document.isUntitled ? await vscode.workspace.save(uri) : uri)?.fsPath;
  const kplc = file && (await locateKplc());
  if (!file || !kplc) {
    return;
  }
  const options = vscode.workspace.getConfiguration("kpl").get("runArguments", /** @type {string[]} */ ([]));
  const surroundings = { cwd: dirname(file), env: { KPLC_LANG: language() } };
  const execution = new vscode.ProcessExecution(kplc, ["run", ...options, "--", basename(file)], surroundings);
  const task = new vscode.Task({ type: "kpl" }, vscode.TaskScope.Workspace, basename(file), "KPL", execution, []);
  // That message would be written over a last line of output that has no line break.
  task.presentationOptions = { focus: true, clear: true, showReuseMessage: false };
  await vscode.tasks.executeTask(task);
}
