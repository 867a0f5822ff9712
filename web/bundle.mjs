// @ts-check
// Joins the WebAssembly module, the scripts, the styles and the examples into one file: node bundle.mjs MODULE PAGE

import { build } from "esbuild";
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { licences } from "./licences.mjs";

const [modulePath, pagePath] = process.argv.slice(2);
const web = dirname(fileURLToPath(import.meta.url));
const examplesFolder = join(web, "../kpl-examples");
/** @param {string[]} path */
const read = (...path) => readFileSync(join(...path), "utf8").replaceAll("\r\n", "\n");

/** @type {Set<string>} The folders of the npm packages whose code is in the page. */
const packages = new Set();

/**
 * @param {string} entry
 * @param {Record<string, unknown>} constants
 */
async function bundle(entry, constants = {}) {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const options = { absWorkingDir: web, entryPoints: [entry], bundle: true, minify: true, target: "es2022", define };
  const { outputFiles, metafile } = await build({ ...options, write: false, metafile: true });
  for (const path of Object.keys(metafile.inputs)) {
    const folder = /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
    if (folder) packages.add(folder);
  }
  return outputFiles[0].text;
}

/**
 * @param {string} folder
 * @param {RegExp} ending
 */
function filesIn(folder, ending) {
  const names = readdirSync(join(examplesFolder, folder)).filter((name) => ending.test(name));
  return names.sort().map((name) => folder + name);
}

/** The first of each kind is what a new user sees. */
function examples() {
  const programs = ["gcd.kpl", ...["", "errors/", "crashes/"].flatMap((folder) => filesIn(folder, /\.kpl$/))];
  const program = [...new Set(programs)].map((name) => {
    const input = join(examplesFolder, "runs", name.replace(/kpl$/, "in"));
    return { name, text: read(examplesFolder, name), input: existsSync(input) ? read(input) : "" };
  });
  const grammars = new Set(["grammars/ll1.bnf", ...filesIn("grammars/", /\.e?bnf$/)]);
  const grammar = [...grammars].map((path) => {
    const text = read(examplesFolder, path);
    return { name: path.slice("grammars/".length), text, input: /\bid\b/.test(text) ? read(examplesFolder, "grammars/sum.txt").trim() : "" };
  });
  grammar.push({ name: "kpl.bnf", text: read(web, "../src/grammar/kpl.bnf"), input: read(examplesFolder, "hello.kpl") });
  return { program, grammar };
}

const compiled = gzipSync(readFileSync(modulePath), { level: 9 }).toString("base64");
const script = await bundle("src/main.ts", { WORKER: await bundle("src/worker.ts"), EXAMPLES: examples() });
const style = await bundle("src/style/page.css");
const page = read(web, "src/page.html")
  .replace("<!-- style -->", () => `<style>${style}</style>`)
  .replace("<!-- module -->", () => `<script id="module" type="application/gzip">${compiled}</script>`)
  .replace("<!-- script -->", () => `<script type="module">${script}</script>\n${licences(web, packages)}`);

mkdirSync(dirname(pagePath), { recursive: true });
writeFileSync(`${pagePath}.partial`, page);
renameSync(`${pagePath}.partial`, pagePath);
console.error(`wrote ${pagePath}: ${(Buffer.byteLength(page) / 2 ** 20).toFixed(2)} MiB`);
