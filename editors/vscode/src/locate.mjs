// @ts-check
// Finds a kplc that has the language server.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import which from "which";

/**
 * @param {string} setting The value of `kpl.path`. If it is not empty, no other kplc is used.
 * @param {string} bundleFolder Is searched first, because that kplc has the same version as the extension.
 * @returns {Promise<{path?: string, problem?: string}>} A full path, or a sentence that says why there is none.
 */
export async function findKplc(setting, bundleFolder) {
  // Windows copies a path with quotes around it.
  const wanted = setting.trim().replace(/^"(.*)"$/, "$1").replace(/^~(?=[/\\])/, homedir);
  const path = [bundleFolder, process.env.PATH, join(homedir(), ".cargo", "bin")].join(delimiter);
  const candidates = (await which(wanted || "kplc", { path, all: true, nothrow: true })) ?? [];
  for (const candidate of candidates) {
    if (await hasServer(candidate)) {
      return { path: candidate };
    }
  }
  if (candidates.length > 0) {
    return { problem: `${candidates[0]} is an old kplc or another program: it has no language server.` };
  }
  return { problem: wanted ? `kplc was not found at ${wanted}.` : "kplc was not found on the PATH." };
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
