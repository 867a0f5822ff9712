// The row of tabs. Only the view that is shown is kept up to date.

import { Compiler, Stopped } from "./compiler.ts";
import { grammar, program } from "./documents.ts";
import { byId, messageOf, withCode } from "./dom.ts";
import { onLanguageChange } from "./labels/index.ts";
import { afterPause, oneAtATime } from "./schedule.ts";
import { load, store } from "./storage.ts";
import type { View } from "./views/view.ts";

const compiler = new Compiler();
const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
const listeners: (() => void)[] = [];
let views: Record<string, View> = {};
let current = "";
/** Counts the changes that make the view out of date. */
let version = 0;
let isDrawing = false;

export const currentView = () => current;

export function onViewChange(listener: () => void) {
  listeners.push(listener);
}

const redraw = oneAtATime(async () => {
  const [view, asked] = [views[current], version];
  let note;
  isDrawing = true;
  try {
    const draw = await view.prepare(compiler);
    if (asked === version) note = draw();
  } catch (error) {
    if (asked === version && !(error instanceof Stopped)) note = { instead: messageOf(error) };
  }
  isDrawing = false;
  if (asked !== version) return;
  byId("view-note").replaceChildren(...withCode(note?.instead ?? note?.above ?? ""));
  byId("panel").classList.toggle("empty", note?.instead !== undefined);
  byId("panel").ariaBusy = "false";
});

const redrawSoon = afterPause(200, redraw);

function invalidate() {
  version++;
  byId("panel").ariaBusy = "true";
  if (isDrawing) compiler.stop();
}

function update() {
  invalidate();
  redraw();
}

function updateSoon() {
  invalidate();
  redrawSoon();
}

/** Does nothing if there is no view of this name. */
export function showView(name: string) {
  if (name === current || !Object.hasOwn(views, name)) return;
  views[current]?.hide?.();
  current = name;
  store("view", name);
  for (const tab of tabs) {
    const isSelected = tab.id === `tab-${name}`;
    Object.assign(tab, { ariaSelected: String(isSelected), tabIndex: isSelected ? 0 : -1 });
  }
  byId("panel").setAttribute("aria-labelledby", `tab-${name}`);
  for (const part of document.querySelectorAll<HTMLElement>("[data-views]")) {
    part.hidden = !part.dataset.views?.split(" ").includes(name);
  }
  byId("program-pane").hidden = name === "grammar";
  program.editor.mark([]);
  listeners.forEach((listener) => listener());
  update();
}

function moveAmongTabs(event: KeyboardEvent, index: number) {
  const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
  if (target === undefined) return;
  event.preventDefault();
  const tab = tabs.at(target % tabs.length);
  tab?.focus();
  tab?.click();
}

export function startTabs(all: Record<string, View>) {
  views = all;
  tabs.forEach((tab, index) => {
    tab.onclick = () => showView(tab.id.slice("tab-".length));
    tab.onkeydown = (event) => moveAmongTabs(event, index);
  });
  for (const options of document.querySelectorAll(".options")) options.addEventListener("input", updateSoon);
  for (const { editor } of [program, grammar]) editor.onChange.push(updateSoon);
  program.editor.onPoint.push((offset, pointer) => {
    if (byId("panel").ariaBusy === "false") views[current].point?.(offset, pointer);
  });
  onLanguageChange(update);
  showView(load("view") ?? "");
  if (!current) showView("watch");
}
