// @ts-check
// Opens web/dist/kpl.html from its `file:` address, for the page's tests and its benchmark.

import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
/** @import { Page } from "playwright-core" */

export const PAGE = "web/dist/kpl.html";
export const ADDRESS = pathToFileURL(PAGE).href;

export const launch = () => chromium.launch({ executablePath: process.env.CHROMIUM });

/** The part of a link that carries these fields. @param {Record<string, string>} fields */
export const fragment = (fields) => `#${new URLSearchParams(fields)}`;

/** Waits until the diagnostics and the view are up to date. @param {Page} page */
export async function settle(page) {
  await page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
}
