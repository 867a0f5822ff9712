// One step of the parser in words, in its production and syntax diagram, and on the stack of calls.

import { byId, create, shorten, withCode } from "../../dom.ts";
import { say } from "../../labels/index.ts";
import type { Production, Step } from "../../protocol.ts";
import type { History } from "./history.ts";

const [TOKENS_BEHIND, TOKENS_AHEAD] = [3, 12];

const isOpening = (word: string | undefined) => word === undefined || "([{".includes(word);
const spaceBefore = (words: string[], at: number) => (isOpening(words[at - 1]) || ")]}".includes(words[at]) ? "" : " ");
const spell = (words: string[]) => words.map((word, at) => spaceBefore(words, at) + word).join("");

/** The production, with a range of its words marked, and a dot at the parser's place. */
function drawWords({ words }: Production, [start, end]: Step["words"], dot: number) {
  const parts = words.flatMap((word, at) => [
    spaceBefore(words, at),
    at === dot ? create("b", "dot", "•") : "",
    at >= start && at < end ? create("mark", "", word) : word,
  ]);
  return dot === words.length ? [...parts, " ", create("b", "dot", "•")] : parts;
}

function setName(step: Step & { action: "test" }, { words }: Production) {
  return step.follow === null ? `FIRST(${spell(words.slice(...step.words))})` : `FOLLOW(${step.follow})`;
}

function sentence(history: History, index: number) {
  const [step, production] = [history.trace.steps[index], history.productionAt(index)];
  const token = shorten(history.tokenAt(index).text, 20);
  switch (step.action) {
    case "call":
    case "return":
      return say(step.action, { name: production.function });
    case "test":
      if (step.follow === null) return say(step.isMember ? "inFirst" : "notInFirst", { token });
      return say(step.isMember ? "inFollow" : "notInFollow", { token });
    case "error":
      return say(index === history.errors[0] ? "firstError" : "laterError", { token });
    case "assume":
      return say("assume", { token: step.kind });
    default:
      return say(step.action, { token });
  }
}

function drawSet(history: History, index: number) {
  const step = history.trace.steps[index];
  if (!("tokens" in step)) return [];
  const name = step.action === "test" ? `${setName(step, history.productionAt(index))} =` : say("expected");
  const member = (kind: string) => create("span", kind === history.tokenAt(index).kind ? "token now" : "token", kind);
  return [create("span", "set-name", name), ...step.tokens.map(member)];
}

function drawTape(history: History, index: number) {
  const { token, action } = history.trace.steps[index];
  const first = Math.max(token - TOKENS_BEHIND, 0);
  const skipped = new Set(history.skips.filter((step) => step <= index).map((step) => history.trace.steps[step].token));
  return history.trace.tokens.slice(first, token + TOKENS_AHEAD).map(({ text }, offset) => {
    const at = first + offset;
    const state = at < token ? "past" : at > token ? "" : action === "error" ? "now faulty" : "now";
    return create("span", `token ${state} ${skipped.has(at) ? "skipped" : ""}`, shorten(text, 16));
  });
}

function drawDiagram(production: Production, [start, end]: Step["words"]) {
  const holder = byId("diagram");
  if (holder.dataset.name !== production.name) {
    holder.dataset.name = production.name;
    // The picture is made from the parser's source alone, and holds nothing of the user's.
    holder.innerHTML = production.diagram;
    const svg = holder.querySelector("svg");
    svg?.style.setProperty("max-width", `${svg.viewBox.baseVal.width}px`);
    svg?.style.setProperty("min-width", `${svg.viewBox.baseVal.width * 0.6}px`);
    byId("function-code").textContent = production.code.replace(/^ {4}/gm, "");
  }
  for (const box of holder.querySelectorAll<SVGElement>("[data-word]")) {
    box.classList.toggle("now", Number(box.dataset.word) >= start && Number(box.dataset.word) < end);
  }
  const marked = holder.querySelector(".now")?.getBoundingClientRect();
  if (marked) holder.scrollLeft += marked.left - holder.getBoundingClientRect().left - holder.clientWidth / 2;
}

/** Each call has its production as its title, with a dot at the call that it waits for. */
function drawCalls(history: History, index: number) {
  return history.openCalls(index).map((call, depth, calls) => {
    const { function: name, words } = history.productionAt(call.start);
    const inner = depth > 0 ? history.trace.steps[calls[depth - 1].start] : undefined;
    const title = spell(words.map((word, at) => (inner?.action === "call" && at === inner.from ? `•${word}` : word)));
    return Object.assign(create("li", "", name), { title });
  });
}

export function drawStep(history: History, index: number) {
  const [step, production] = [history.trace.steps[index], history.productionAt(index)];
  const dot = step.words[step.action === "consume" || step.action === "assume" ? 1 : 0];
  byId("watch").dataset.action = step.action;
  byId("watch").classList.toggle("panicking", history.isPanicking[index]);
  byId("tape").replaceChildren(...drawTape(history, index));
  byId("sentence").replaceChildren(...withCode(sentence(history, index)));
  byId("set").replaceChildren(...drawSet(history, index));
  byId("production").replaceChildren(create("b", "", production.name), " = ", ...drawWords(production, step.words, dot));
  byId("calls").replaceChildren(...drawCalls(history, index));
  drawDiagram(production, step.words);
}
