// @ts-check
// How the extension finds kplc. The variable KPLC holds the path of a kplc to copy.

import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join } from "node:path";
import { after, test } from "node:test";

import { findKplc } from "../src/locate.mjs";

const original = process.env.KPLC ?? assert.fail("KPLC is not set");
const home = mkdtempSync(join(tmpdir(), "Nguyễn Văn A "));
process.env.HOME = process.env.USERPROFILE = home;
after(() => rmSync(home, { recursive: true }));

/**
 * Copies a program into a folder under the name of kplc, and returns its path.
 * @param {string} folder
 */
function install(folder, program = original) {
  const path = join(home, folder, basename(original));
  mkdirSync(dirname(path), { recursive: true });
  copyFileSync(program, path);
  return path;
}

const [bundled, installed] = [install("extension"), install("công cụ")];
// Node.js stands in for the compiler that a student has written, which has the same name.
const homework = install("bài tập", process.execPath);

/**
 * @param {{setting?: string, hasBundle?: boolean, onPath?: string[]}} situation
 * @param {string} wanted The path, or a part of the message. Windows ignores letter case in paths.
 */
async function assertFinds({ setting = "", hasBundle = false, onPath = [] }, wanted) {
  process.env.PATH = onPath.map((program) => dirname(program)).join(delimiter);
  const { path, problem } = await findKplc(setting, hasBundle ? dirname(bundled) : home);
  assert.ok(path ? path.toLowerCase() === wanted.toLowerCase() : !wanted.startsWith(home) && problem?.includes(wanted), path ?? problem);
}

test("the kplc of the package comes before one on the PATH", async () => {
  await assertFinds({ hasBundle: true, onPath: [installed] }, bundled);
  await assertFinds({ onPath: [installed] }, installed);
});

test("the setting comes first, and may have quotes, a tilde or no extension", async () => {
  for (const setting of [installed, ` "${installed}" `, join("~", "công cụ", "kplc")]) {
    await assertFinds({ setting, hasBundle: true }, installed);
  }
  await assertFinds({ setting: join(home, "absent"), hasBundle: true }, "was not found at");
});

test("a student's own compiler is skipped", async () => {
  await assertFinds({ onPath: [homework, installed] }, installed);
  await assertFinds({ onPath: [homework] }, "it has no language server");
});

test("cargo's folder is searched last", async () => {
  await assertFinds({}, "was not found on the PATH");
  await assertFinds({}, install(join(".cargo", "bin")));
});
