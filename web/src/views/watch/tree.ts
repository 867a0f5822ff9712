// The parse tree as it stands at one step. Older subtrees are folded, so that the place of work stays in sight.

import { shorten } from "../../dom.ts";
import type { TreeNode } from "./history.ts";

const RECENT_STEPS = 20;
const MAX_CHILDREN = 7;
/** In pixels. */
const [CHARACTER_WIDTH, PADDING, GAP, BOX_HEIGHT, LEVEL_HEIGHT] = [7.3, 10, 8, 20, 34];
/** The tree grows to the right, so its newest node would otherwise stand at the edge. */
const RIGHT_MARGIN = 60;

interface Box {
  node?: TreeNode;
  className: string;
  label: string;
  /** The text of a folded subtree. */
  summary?: string;
  children: Box[];
  /** How far its centre is to the right of its parent's. */
  shift: number;
  /** For each level of its subtree, how far that reaches to the left and to the right of its centre. */
  outline: [left: number, right: number][];
}

export interface Moment {
  step: number;
  current: TreeNode;
  isWhole: boolean;
  textOf(node: TreeNode): string;
  onPoint(node: TreeNode): void;
  onChoose(node: TreeNode): void;
}

const widthOf = (text: string) => text.length * CHARACTER_WIDTH + PADDING;
const levelOf = (text: string): Box["outline"][number] => [-widthOf(text) / 2, widthOf(text) / 2];
const plainBox = (label: string): Box => ({ className: "plain", label, children: [], shift: 0, outline: [levelOf(label)] });

/** Puts each subtree as close to those before it as their outlines allow, and the parent above their middle. */
function withChildren(parent: Box, children: Box[]): Box {
  const joined: Box["outline"] = [];
  for (const child of children) {
    const shared = child.outline.slice(0, joined.length);
    child.shift = Math.max(0, ...shared.map(([left], level) => joined[level][1] + GAP - left));
    child.outline.forEach(([left, right], level) => {
      joined[level] = [joined[level]?.[0] ?? child.shift + left, child.shift + right];
    });
  }
  const middle = (children.at(-1)?.shift ?? 0) / 2;
  for (const child of children) child.shift -= middle;
  const below = joined.map(([left, right]): [number, number] => [left - middle, right - middle]);
  return { ...parent, children, outline: [...parent.outline, ...below] };
}

function layOut(node: TreeNode, moment: Moment): Box {
  const { step, current, isWhole } = moment;
  const state = node.start === step || node === current ? "current" : node.end > step ? "open" : "";
  const box: Box = { ...plainBox(shorten(node.label, 16)), node, className: `${node.kind} ${state}` };
  if (node.kind !== "call") return box;
  const started = node.children.filter(({ start }) => start <= step);
  if (started.length === 0) return node.end <= step ? withChildren(box, [plainBox("ε")]) : box;
  if (!isWhole && node.end < step - RECENT_STEPS) {
    const summary = shorten(moment.textOf(node), 14) || "ε";
    return { ...box, summary, outline: [...box.outline, levelOf(summary)] };
  }
  const shown = isWhole || started.length <= MAX_CHILDREN ? started : started.slice(1 - MAX_CHILDREN);
  const children = shown.map((child) => layOut(child, moment));
  return withChildren(box, shown.length < started.length ? [plainBox("…"), ...children] : children);
}

function shape(parent: Element, tag: string, attributes: Record<string, string | number>, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

export function drawTree(scroller: HTMLElement, root: TreeNode, moment: Moment) {
  scroller.replaceChildren();
  const svg = shape(scroller, "svg", { "aria-hidden": "true" });
  const focus = { x: 0, y: 0 };

  const draw = ({ node, className, label, summary, children }: Box, x: number, y: number) => {
    const [bottom, below] = [y + BOX_HEIGHT, y + LEVEL_HEIGHT];
    for (const child of children) {
      const isOpen = /open|current/.test(child.className);
      shape(svg, "path", { class: isOpen ? "open" : "", d: `M${x} ${bottom}L${x + child.shift} ${below}` });
      draw(child, x + child.shift, below);
    }
    const group = shape(svg, "g", { class: className });
    shape(group, "rect", { x: x - widthOf(label) / 2, y, width: widthOf(label), height: BOX_HEIGHT, rx: 5 });
    shape(group, "text", { x, y: y + 14 }, label);
    if (summary !== undefined) {
      const half = (widthOf(summary) - PADDING) / 2;
      shape(group, "path", { d: `M${x} ${bottom}L${x - half} ${below}H${x + half}Z` });
      shape(group, "text", { class: "summary", x, y: below + 14 }, summary);
    }
    if (node) {
      group.onpointerenter = () => moment.onPoint(node);
      group.onclick = () => moment.onChoose(node);
    }
    if (node === moment.current) Object.assign(focus, { x: x + (children.at(-1)?.shift ?? 0) / 3, y });
  };
  const tree = layOut(root, moment);
  const rootX = GAP - Math.min(...tree.outline.map(([left]) => left));
  draw(tree, rootX, GAP);
  svg.setAttribute("width", String(rootX + Math.max(...tree.outline.map(([, right]) => right)) + RIGHT_MARGIN));
  svg.setAttribute("height", String(tree.outline.length * LEVEL_HEIGHT + GAP));
  scroller.scrollTo(focus.x - scroller.clientWidth / 2, focus.y - scroller.clientHeight / 2);
}
