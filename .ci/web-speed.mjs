// @ts-check
// Measures how soon the web page is ready, and how soon a keystroke shows its diagnostics. It is no part of CI.
// From the repository's root: CHROMIUM=$(command -v chromium) node .ci/web-speed.mjs

import { ADDRESS, fragment, launch, settle } from "./web-driver.mjs";

const routine = (/** @type {number} */ number) => `FUNCTION f${number}(n : INTEGER) : INTEGER;
VAR i : INTEGER; sum : INTEGER;
BEGIN
  sum := 0;
  FOR i := 1 TO n DO
    IF i / 2 * 2 = i THEN sum := sum + i * ${number}
    ELSE sum := sum - (i + 1);
  CALL WRITEI(sum);
  f${number} := sum${number > 0 ? ` + f${number - 1}(n)` : ""}
END;
`;
const THOUSAND_LINES = `PROGRAM long;\n${Array.from({ length: 100 }, (_, it) => routine(it)).join("")}BEGIN CALL WRITEI(f99(2))\nEND.`;

/** @type {(name: string, times: number[]) => void} */
function report(name, times) {
  const [least, median, most] = [0, times.length >> 1, times.length - 1].map((at) => times.sort((a, b) => a - b)[at].toFixed(0));
  console.log(`${name}: median ${median} ms, from ${least} to ${most}, ${times.length} times`);
}

/** Runs in the page. Records the time from the start, and from each key, to the frame after the diagnostics. */
function recordTimes() {
  /** @type {number[]} */
  const times = [];
  let start = 0;
  Object.assign(window, { times });
  addEventListener("keydown", (event) => (start = event.timeStamp), { capture: true });
  new MutationObserver((changes) => {
    if (!changes.some(({ target }) => target instanceof Element && target.matches("#verdict[aria-busy=false]"))) return;
    requestAnimationFrame(() => setTimeout(() => times.push(performance.now() - start)));
  }).observe(document, { subtree: true, attributeFilter: ["aria-busy"] });
}

const browser = await launch();
/** @type {(link: string, keys: string[]) => Promise<number[]>} */
async function measure(link, keys) {
  const page = await browser.newPage();
  await page.addInitScript(recordTimes);
  await page.goto(ADDRESS + link);
  await settle(page);
  await page.locator("#program-editor .cm-line").nth(4).click();
  for (const key of keys) {
    await page.keyboard.press(key);
    await page.waitForTimeout(150);
  }
  const times = await page.evaluate(() => Reflect.get(window, "times"));
  await page.close();
  return times;
}

const starts = [];
for (let round = 0; round < 5; round++) starts.push((await measure("", []))[0]);
report("ready", starts);
// Deleting a `;` and typing it again makes the program faulty and valid in turn.
const keys = Array.from({ length: 40 }, (_, at) => (at % 2 === 0 ? "Backspace" : ";"));
report("keystroke", (await measure(fragment({ program: THOUSAND_LINES }), keys)).slice(1));
await browser.close();
