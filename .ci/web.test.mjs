// @ts-check
// The web page, used as a student uses it, and compared with the binary. `.ci/web` runs this from the repository's root.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { after, test } from "node:test";
import { ADDRESS, PAGE, fragment, launch, settle } from "./web-driver.mjs";
/** @import { BrowserContextOptions, Page } from "playwright-core" */

const browser = await launch();
after(() => browser.close());

const example = (/** @type {string} */ name) => readFileSync(`kpl-examples/${name}`, "utf8");
const program = (/** @type {string} */ statements) => `PROGRAM p;\nVAR n : INTEGER;\nBEGIN\n  ${statements}\nEND.\n`;
/** @type {(options: string[], input?: string) => string} */
const kplc = (options, input = "") => spawnSync("kplc", options, { input, encoding: "utf8" }).stdout;
/** @type {(page: Page, selector: string) => Promise<string[]>} */
const texts = (page, selector) => page.locator(selector).allTextContents();
/** @type {(page: Page, selector: string) => Promise<string>} */
const text = async (page, selector) => (await texts(page, selector)).join("");
const editorText = async (/** @type {Page} */ page) => (await texts(page, "#program-editor .cm-line")).join("\n");

/**
 * Follows a link to the page. An error in its scripts, or a request to the network, fails the test.
 * @param {Record<string, string>} link
 * @param {(page: Page) => Promise<void>} use
 * @param {BrowserContextOptions} [options]
 */
async function withPage(link, use, options) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, locale: "en", ...options });
  page.setDefaultTimeout(120_000);
  /** @type {string[]} */
  const requests = [];
  page.on("request", (request) => requests.push(request.url().slice(0, 200)));
  await page.goto(ADDRESS + fragment(link));
  await settle(page);
  await use(page);
  assert.deepEqual(await page.pageErrors(), []);
  assert.deepEqual(requests.filter((it) => !/^(data|blob):/.test(it) && !it.startsWith(ADDRESS)), []);
  await page.close();
}

/** @type {(page: Page, id: string) => Promise<void>} */
const click = (page, id) => page.click(`#${id}`).then(() => settle(page));
/** @type {(page: Page, id: string, value: string) => Promise<void>} */
const choose = (page, id, value) => page.selectOption(`#${id}`, value).then(() => settle(page));

/** @type {(page: Page, name: string, content: string | Buffer) => Promise<void>} */
async function open(page, name, content) {
  await page.setInputFiles("#chooser", { name, mimeType: "text/plain", buffer: Buffer.from(content) });
  await page.locator("#program-name", { hasText: name }).waitFor();
  await settle(page);
}

/** @type {(page: Page, content: string) => Promise<void>} */
async function assertSameDiagnostics(page, content) {
  const shown = await page.locator("#program-problems > li").evaluateAll((items) =>
    items.map((item) => {
      const [place, code, message] = [".place", ".code", ".message"].map((it) => item.querySelector(it)?.textContent);
      return `${place}: ${item.className}[${code}]: ${message}`.replaceAll("`", "");
    }),
  );
  assert.notEqual(await page.getAttribute("#verdict", "class"), "unknown", await text(page, "#verdict"));
  const printed = kplc(["check", "--format", "short", "-"], content).split("\n").filter(Boolean);
  assert.deepEqual(shown, printed.map((line) => line.replace(/^[^:]*:/, "").replaceAll("`", "")));
  assert.equal(await page.getAttribute("#verdict", "class"), printed.some((it) => it.includes(" error[")) ? "invalid" : "valid");
}

/** Runs the program to its end. @param {Page} page */
async function run(page) {
  await page.click("#run-program");
  await page.waitForSelector("#run-state:not(.running)");
}

test("the page is at most 3 MiB", () => assert.ok(statSync(PAGE).size <= 3 << 20));

test("every example gets the binary's diagnostics", () =>
  withPage({ view: "run" }, async (page) => {
    const names = readdirSync("kpl-examples", { recursive: true, encoding: "utf8" }).filter((it) => it.endsWith(".kpl"));
    assert.ok(names.length > 20);
    for (const [number, name] of names.entries()) {
      await open(page, `example-${number}.kpl`, example(name));
      await assertSameDiagnostics(page, example(name));
    }
  }));

test("every example in the list runs with its input", () =>
  withPage({ view: "run" }, async (page) => {
    for (const name of readdirSync("kpl-examples/runs").filter((it) => it.endsWith(".out"))) {
      await page.selectOption("#examples", { label: name.replace(".out", ".kpl") });
      await run(page);
      assert.equal(await text(page, "#output"), example(`runs/${name}`), name);
    }
  }));

test("nesting up to the limit and past it gets the binary's diagnostics, and every view survives it", () =>
  withPage({ view: "run" }, async (page) => {
    /** @type {((depth: number) => string)[]} */
    const shapes = [
      (depth) => program(`n := ${"(".repeat(depth)}1${")".repeat(depth)}`),
      (depth) => program(`${"IF 1 = 1 THEN ".repeat(depth)}n := 1`),
      (depth) => `PROGRAM p; ${"PROCEDURE q; ".repeat(depth)}${"BEGIN END; ".repeat(depth)}BEGIN END.`,
      (depth) => `PROGRAM p; FUNCTION f(n : INTEGER) : INTEGER; BEGIN f := ${"f(1 + 2 * ".repeat(depth)}1${")".repeat(depth)} END; BEGIN END.`,
    ];
    for (const [number, shape] of shapes.entries()) {
      for (const depth of [5000, 999]) {
        await open(page, `nested-${number}-${depth}.kpl`, shape(depth));
        await assertSameDiagnostics(page, shape(depth));
      }
      for (const view of ["watch", "tree", "code", "run"]) {
        await click(page, `tab-${view}`);
        assert.equal(await page.locator("#panel.empty").count(), 0, await text(page, "#view-note"));
      }
    }
  }));

test("typing brings diagnostics, a fix, completion, hover and formatting", () =>
  withPage({ program: "PROGRAM p; (* 😀 số *) VAR total : INTEGER;\nBEGIN total := 1\nEND.", view: "run" }, async (page) => {
    await page.locator("#program-editor .cm-line").nth(1).click();
    await page.keyboard.type(" CALL WRITEI(tot");
    await page.locator(".cm-tooltip-autocomplete", { hasText: "VAR total : INTEGER" }).click();
    await page.keyboard.type(")");
    await settle(page);
    assert.match(await text(page, "#program-problems"), /E0201/);
    await page.click("#program-problems summary");
    await page.locator("#program-problems details p").first().waitFor();
    await page.click("#program-problems .fix");
    await page.waitForSelector("#verdict.valid");
    assert.match(await editorText(page), /total := 1; CALL WRITEI\(total\)/);

    await page.locator(".colour-variable").first().hover();
    assert.match(await page.innerText(".description"), /VAR total : INTEGER.*offset 4/s);
    const before = await editorText(page);
    await page.keyboard.press("Shift+Alt+KeyF");
    await page.locator(".cm-line", { hasText: /^BEGIN$/ }).waitFor();
    assert.equal(await editorText(page), kplc(["fmt", "-"], before));
  }));

test("a token, a node, a symbol and an instruction each mark their source, and the other way round", () =>
  withPage({ program: program("n := 6 * 7") }, async (page) => {
    const cases = [
      ["tokens", "number7", "7", ".colour-literal", "4:8number6"],
      ["tree", "Product", "6 * 7", ".colour-literal", "Number6: INTEGER"],
      ["symbols", "variable", "n", ".colour-variable", "4nvariable1INTEGER"],
      ["code", "LC 7", "7", ".colour-literal", "3LC 66"],
    ];
    for (const [view, row, source, inEditor, marked] of cases) {
      await click(page, `tab-${view}`);
      await page.locator("#listing-rows .row", { hasText: row }).first().hover({ force: true });
      assert.equal(await text(page, ".cm-content .pointed"), source);
      await page.locator(`.cm-content ${inEditor}`).first().hover();
      assert.equal(await text(page, "#listing [aria-selected=true]"), marked);
    }
  }));

test("each lab's output is the binary's", () =>
  withPage({ program: example("scopes.kpl"), view: "labs" }, async (page) => {
    for (const stage of ["scanner", "parser", "scopes", "types", "frames", "code"]) {
      await choose(page, "stage", stage);
      assert.equal(await text(page, "#lab-output"), kplc(["lab", stage, "kpl-examples/scopes.kpl"]));
    }
  }));

test("Stop ends an endless loop and keeps its output, and limits end the rest", () =>
  withPage({ program: program("CALL WRITEI(42); WHILE 1 = 1 DO n := 0") }, async (page) => {
    await page.click("#run-program");
    await page.locator("#output", { hasText: "42" }).waitFor();
    await page.click("#stop");
    assert.deepEqual(await texts(page, "#output, #run-state"), ["42", "You stopped the program."]);
    await open(page, "printing.kpl", program("WHILE 1 = 1 DO CALL WRITEI(1234567)"));
    await run(page);
    assert.match(await text(page, "#run-state"), /^error\[E0806\]/);
    await open(page, "factorial.kpl", example("crashes/factorial.kpl"));
    await run(page);
    assert.match(await text(page, "#run-state"), /^error\[E0804\]/);
  }));

test("the stack view steps through a run", () =>
  withPage({ program: example("gcd.kpl"), input: "12 18", view: "stack" }, async (page) => {
    const frame = page.frameLocator("#stack-page");
    await frame.locator('#source [data-number="8"]').click();
    assert.equal(await frame.locator(".frame").count(), 2);
    await frame.locator("#last").click();
    assert.equal(await frame.locator("#output").textContent(), "6");
  }));

test("the parser can be watched by keyboard, forwards and backwards, into panic mode", () =>
  withPage({ program: program("n := 2 * ) 3;\n  n := 1"), view: "watch" }, async (page) => {
    await page.focus("#next-step");
    await page.keyboard.press("e");
    assert.match(await text(page, "#sentence"), /Syntax error at \).*halts/);
    assert.deepEqual((await texts(page, "#calls li")).slice(0, 3), ["compile_factor", "compile_term2", "compile_term"]);
    await page.keyboard.press("ArrowLeft");
    assert.deepEqual(await texts(page, "#set .token"), ["(", "ident", "number", "char"]);
    assert.match(await text(page, "#production"), /^Factor = •number/);
    assert.ok((await texts(page, "#diagram .now")).length > 0);

    const seen = [];
    for (let step = 0; step < 16; step++) {
      seen.push(await page.innerText("#watch"));
      await page.keyboard.press("ArrowRight");
    }
    assert.deepEqual(await texts(page, ".cm-content .skipped"), [")", "3"]);
    assert.deepEqual(await texts(page, "#parse-tree .skip"), [")", "3"]);
    while (seen.length > 0) {
      await page.keyboard.press("ArrowLeft");
      assert.equal(await page.innerText("#watch"), seen.pop());
    }
  }));

test("the grammar tab answers each question", () =>
  withPage({ grammar: "E -> E + E | id", input: "id + id + id" }, async (page) => {
    assert.deepEqual(await texts(page, "#grammar-answer td"), ["E", "id", "+ $"]);
    const answers = { productions: /E -> E \+ E/, table: /E -> id/, check: /not LL\(1\)/, rewrite: /E'/, ambiguity: /id \+ id \+ id/, parse: /2 parse trees/ };
    for (const [question, answer] of Object.entries(answers)) {
      await choose(page, "question", question);
      assert.match(await text(page, "#grammar-answer"), answer);
    }
    await choose(page, "derivation", "rightmost");
    assert.match(await text(page, "#grammar-answer"), /=> E \+ id/);
    await choose(page, "question", "diagram");
    await page.locator("#grammar-answer img").evaluate((/** @type {HTMLImageElement} */ image) => image.decode());
    await choose(page, "question", "check");
    await choose(page, "lookahead", "2");
    assert.match(await text(page, "#grammar-answer"), /LL\(2\)/);
  }));

test("the text survives a reload, a link, an example and a file that is not text", () =>
  withPage({ program: program("n := 1"), view: "tokens" }, async (page) => {
    await page.click("#program-editor .cm-content");
    await page.keyboard.type("(* của tôi *)");
    const own = await editorText(page);
    await page.reload();
    assert.equal(await editorText(page), own);

    await page.setInputFiles("#chooser", { name: "a.kpl", mimeType: "text/plain", buffer: Buffer.from("%PDF-1.4") });
    await page.locator("#notice", { hasText: "PDF" }).waitFor();
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    assert.equal(readFileSync(await download.path(), "utf8"), own);

    await page.click("#link");
    const link = await page.inputValue("#link-text");
    await page.keyboard.press("Escape");
    await page.selectOption("#examples", { label: "hello.kpl" });
    await page.reload();
    await page.selectOption("#examples", { index: 1 });
    assert.equal(await editorText(page), own);
    await open(page, "wide.kpl", Buffer.from(`\ufeff${program("")}`, "utf16le"));
    assert.equal(await editorText(page), program(""));
    await page.goto(link);
    await page.locator(".cm-line", { hasText: "của tôi" }).waitFor();
    assert.equal(await editorText(page), own);
  }));

test("markup in a link stays text", () => {
  const markup = "</script><i id=injected>";
  const link = { program: program(`n := '<' ${markup}`), grammar: `S -> '${markup}' | a`, input: markup, name: markup };
  return withPage(link, async (page) => {
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      await settle(page);
      assert.equal(await page.locator("#injected").count(), 0);
    }
    assert.match(await text(page, "#grammar-answer"), /<i id=injected>/);
    await click(page, "tab-stack");
    await open(page, "comment.kpl", program(`(* ${markup} *)`));
    await page.frameLocator("#stack-page").getByText(markup).waitFor();
  });
});

test("a dark phone in Vietnamese reaches every view by keyboard, and none is too wide", () =>
  withPage(
    { program: program("n := 'a'") },
    async (page) => {
      assert.equal(await page.getAttribute("html", "data-theme"), "dark");
      assert.match(await text(page, "#verdict"), /^Lỗi: 1/);
      assert.match(await text(page, "#program-problems .message"), /không/);
      await page.focus("#tab-watch");
      for (const tab of await page.getByRole("tab").all()) {
        assert.equal(await tab.getAttribute("aria-selected"), "true");
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
        await page.keyboard.press("ArrowRight");
        await settle(page);
      }
      await choose(page, "language", "en");
      await assertSameDiagnostics(page, program("n := 'a'"));
    },
    { viewport: { width: 360, height: 740 }, locale: "vi", colorScheme: "dark" },
  ));
