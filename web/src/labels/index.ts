// The page's own words. Those of diagnostics come from the library, in the same language.

import { load, store } from "../storage.ts";
import { english } from "./english.ts";
import { vietnamese } from "./vietnamese.ts";

export type Label = keyof typeof english;

const CATALOGUES = { en: english, vi: vietnamese };
const listeners: (() => void)[] = [];

const supported = (tag: string) => (tag.startsWith("vi") ? "vi" : "en");
let current: keyof typeof CATALOGUES = supported(load("language") ?? navigator.language);

export const language = () => current;

/** Fills each `{hole}` of a label. */
export function say(label: Label, holes: Record<string, string | number> = {}) {
  return CATALOGUES[current][label].replace(/\{(\w+)\}/g, (_, name: string) => holes[name].toLocaleString(current));
}

/** The word for a kind of token or symbol, which the library names as its JSON does. */
export function sayKind(kind: string) {
  const label = `kind_${kind}`;
  return label in english ? say(label as Label) : kind;
}

export function onLanguageChange(listener: () => void) {
  listeners.push(listener);
}

/** Words the elements of page.html: `data-text` names an element's text, and `data-title` its title. */
export function labelPage() {
  document.documentElement.lang = current;
  for (const element of document.querySelectorAll<HTMLElement>("[data-text], [data-title]")) {
    const { text, title } = element.dataset as Record<string, Label | undefined>;
    if (text) element.textContent = say(text);
    if (title) element.title = say(title);
  }
}

export function setLanguage(tag: string) {
  current = supported(tag);
  store("language", current);
  labelPage();
  listeners.forEach((listener) => listener());
}
