// @ts-check
// The page of `kplc run --html`, used as a student uses it. `.ci/page` runs this from the repository's root.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
/** @import { Page } from "playwright-core" */

const folder = mkdtempSync(join(tmpdir(), "kplc-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/**
 * Runs a program, and lets `use` have its page. An error in the page's script fails the test.
 * @param {string[]} options
 * @param {string} input
 * @param {(page: Page) => Promise<void>} use
 */
async function withPage(options, input, use) {
  const path = join(mkdtempSync(join(folder, "run-")), "page.html");
  const { stderr } = spawnSync("kplc", ["run", ...options, "--html", path], { input, encoding: "utf8" });
  assert.match(stderr, /^(wrote|đã ghi) /m);
  const page = await browser.newPage();
  await page.goto(pathToFileURL(path).href);
  await use(page);
  assert.deepEqual(await page.pageErrors(), []);
  await page.close();
}

/** @type {(page: Page, selector: string) => Promise<string[]>} */
const texts = (page, selector) => page.locator(selector).allTextContents();
/** @type {(page: Page, line: number) => Promise<void>} */
const clickLine = (page, line) => page.click(`#source [data-number="${line}"]`);

/**
 * Each word of the current frame: its address, name, value and note.
 * @param {Page} page
 */
function currentFrame(page) {
  return page.locator(".frame.current .word").evaluateAll((rows) =>
    rows.map((row) => [...row.querySelectorAll("span:not(:has(span))")].map((it) => it.textContent).join(" ").trim()),
  );
}

test("a nested routine that calls itself has a frame for each call, all with one static link", () =>
  withPage(["kpl-examples/digits.kpl"], "472", async (page) => {
    for (let call = 0; call < 3; call++) await clickLine(page, 8);
    await page.click("#next");
    assert.deepEqual(await texts(page, "#source mark"), ["IF n >= base"]);
    assert.deepEqual(await currentFrame(page), [
      "21 result  unused",
      "22 dynamic link 16 Split",
      "23 return address 25 line 9",
      "24 static link 5 AddUp",
      "25 n 4",
    ]);
    assert.deepEqual(await texts(page, "#frames .changed"), ["13"]);
    const arrows = ["static", "dynamic", "reference"].map((kind) => page.locator(`#arrows .${kind}`).count());
    assert.deepEqual(await Promise.all(arrows), [4, 4, 1]);
  }));

test("stepping back shows what stepping forwards did, by statements and by instructions", () =>
  withPage(["kpl-examples/digits.kpl"], "47", async (page) => {
    for (const unit of ["#by-statement", "#by-instruction"]) {
      await page.click(unit);
      const seen = [await page.innerText("main")];
      while (await page.isEnabled("#next")) {
        await page.keyboard.press("ArrowRight");
        seen.push(await page.innerText("main"));
      }
      assert.deepEqual(await texts(page, "#output"), ["?11\n"]);
      while (seen.length > 0) {
        assert.equal(await page.innerText("main"), seen.pop());
        await page.keyboard.press("ArrowLeft");
      }
    }
  }));

test("VAR parameters point at the elements that they stand for", () =>
  withPage(["kpl-examples/quicksort.kpl"], "9 2 8 7 6 5 4 3 1 5", async (page) => {
    await clickLine(page, 9);
    assert.deepEqual((await currentFrame(page)).slice(4, 6), ["28 VAR a 5 items(.1.) = 2", "29 VAR b 4 items(.0.) = 9"]);
    assert.deepEqual(await texts(page, ".element.pointed"), ["9", "2"]);
  }));

test("a run-time error is shown at the last step", () =>
  withPage(["kpl-examples/crashes/average.kpl"], "", async (page) => {
    await page.keyboard.press("End");
    assert.match(await page.innerText("#status"), /E0801.*in Average\(total = 0, count = 0\)/s);
  }));

test("endless recursion is cut, and says so", () =>
  withPage(["kpl-examples/crashes/factorial.kpl", "--max-stack", "100000"], "", async (page) => {
    await page.click("#last");
    assert.match(await page.innerText("#status"), /the first 100,000 instructions.*E0804/s);
    assert.equal(await page.locator(".frame").count(), 22);
  }));

test("the page speaks Vietnamese at every instruction", () =>
  withPage(["kpl-examples/digits.kpl", "--lang", "vi"], "7", async (page) => {
    await page.click("#by-instruction");
    while (await page.isEnabled("#next")) {
      assert.match(await page.innerText("#status"), /\nTiếp theo: [^{}|#]+$/);
      await page.keyboard.press("ArrowRight");
    }
    assert.match(await page.innerText("#status"), /Chương trình đã kết thúc/);
  }));
