// @ts-check
// The licences of the crates and npm packages whose code is in the page.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

const TARGET = "wasm32-unknown-unknown";

/** @typedef {{ name: string, folder: string, licence?: string }} Package */

/** @type {(web: string) => Package[]} */
function crates(web) {
  /** @type {(command: string) => string} */
  const cargo = (command) => execFileSync("cargo", [...command.split(" "), "--locked"], { cwd: web, encoding: "utf8", maxBuffer: 1 << 26 });
  const tree = cargo(`tree --package kplc-web --target ${TARGET} --edges normal,no-proc-macro --prefix none`).split(/ \(.*\n|\n/);
  /** @type {{ packages: { name: string, version: string, source: string | null, license: string, manifest_path: string }[] }} */
  const { packages } = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${TARGET}`));
  const used = packages.filter(({ name, version, source }) => source && tree.includes(`${name} v${version}`));
  return used.map(({ name, license, manifest_path }) => ({ name, licence: license, folder: dirname(manifest_path) }));
}

/** Where a package offers a choice between the MIT and Apache licences, the page takes the first. @param {Package} package */
function notice({ name, folder, licence }) {
  const all = readdirSync(folder).filter((file) => /^(licen[cs]e|copyright)/i.test(file));
  const files = all.some((file) => /mit/i.test(file)) ? all.filter((file) => !/apache/i.test(file)) : all;
  const texts = files.sort().map((file) => readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n").trim());
  return [licence ? `${name} (${licence})` : name, ...texts].join("\n\n");
}

/**
 * An HTML comment.
 * @param {string} web
 * @param {Set<string>} npmFolders relative to `web`
 */
export function licences(web, npmFolders) {
  const npm = [...npmFolders].sort().map((folder) => ({ name: folder.slice("node_modules/".length), folder: join(web, folder) }));
  const notices = [...npm, ...crates(web)].map(notice).join("\n\n\n");
  return `<!--\nThis page holds code from these packages.\n\n${notices.replace(/-(?=-)/g, "- ")}\n-->`;
}
