// Starts each part of the page.

import { startAssistance } from "./assistance.ts";
import { byId, field } from "./dom.ts";
import { startFiles } from "./files.ts";
import { labelPage, language, setLanguage } from "./labels/index.ts";
import { load, store } from "./storage.ts";
import { showView, startTabs } from "./tabs.ts";
import { grammarView } from "./views/grammar.ts";
import { labsView } from "./views/labs.ts";
import { codeView, symbolsView, tokensView, treeView } from "./views/phases.ts";
import { run, runView, stackView } from "./views/running.ts";
import { watchView } from "./views/watch/index.ts";

function startSettings() {
  const root = document.documentElement;
  const isSystemDark = matchMedia("(prefers-color-scheme: dark)");
  const applyTheme = (theme = load("theme") ?? (isSystemDark.matches ? "dark" : "light")) => {
    root.dataset.theme = theme;
    byId("theme").ariaPressed = String(theme === "dark");
  };
  byId("theme").onclick = () => {
    const theme = root.dataset.theme === "dark" ? "light" : "dark";
    store("theme", theme);
    applyTheme(theme);
  };
  isSystemDark.onchange = () => applyTheme();
  applyTheme();

  field("language").value = language();
  field("language").onchange = () => setLanguage(field("language").value);
  labelPage();
}

function runProgram() {
  showView("run");
  run();
}

function handleShortcut(event: KeyboardEvent) {
  const hasControl = (event.ctrlKey || event.metaKey) && !event.altKey;
  if (hasControl && event.key === "Enter") runProgram();
  else if (hasControl && event.code === "KeyS") byId("save").click();
  else if (event.altKey && event.shiftKey && event.code === "KeyF") byId("format").click();
  else return;
  event.preventDefault();
  event.stopPropagation();
}

startSettings();
startTabs({
  watch: watchView,
  tokens: tokensView,
  tree: treeView,
  symbols: symbolsView,
  code: codeView,
  labs: labsView,
  run: runView,
  stack: stackView,
  grammar: grammarView,
});
startFiles();
startAssistance();
byId("run-program").onclick = runProgram;
addEventListener("keydown", handleShortcut, { capture: true });
