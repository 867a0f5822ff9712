// @ts-check
// Draws links and `VAR` parameters as arrows beside the frames.

/** @import { Arrow, StackDrawing } from "./stack.js" */

/**
 * Static links run down the left side, and the others down the right. Arrows that overlap get lanes of their own.
 * @param {Element} svg
 * @param {DOMRect} frames
 * @param {StackDrawing} stack
 */
export function drawArrows(svg, frames, { arrows, anchors }) {
  const origin = svg.getBoundingClientRect();
  /** @type {{isLeft: boolean, lane: number, arrow: Arrow}[]} */
  const placed = [];
  const drawn = [];
  for (const arrow of [...arrows].sort((a, b) => a.from - a.to - (b.from - b.to))) {
    const [from, to] = [arrow.from, arrow.to].map((address) => anchors.get(address));
    if (!from || !to) continue;
    const isLeft = arrow.kind === "static";
    const rivals = placed.filter((it) => it.isLeft === isLeft && it.arrow.to < arrow.from && arrow.to < it.arrow.from);
    let lane = 0;
    while (rivals.some((it) => it.lane === lane && (it.arrow.to !== arrow.to || it.arrow.kind !== arrow.kind))) lane++;
    placed.push({ isLeft, lane, arrow });

    const [start, end] = [from, to].map((element) => element.getBoundingClientRect());
    const [side, edge] = isLeft ? [-1, frames.left - origin.left] : [1, frames.right - origin.left];
    const turn = edge + side * (16 + (lane % (isLeft ? 5 : 9)) * 10);
    const y = start.top + start.height / 2 - origin.top;
    // An element is reached from below, so that the arrow crosses no other.
    const isElement = to.classList.contains("element");
    const level = (isElement ? end.bottom + 5 + (lane % 2) * 3 : end.top + end.height / 2) - origin.top;
    const x = isElement ? end.left + end.width / 2 - origin.left : edge;
    const bend = side * 5;
    const shaft = `M${edge},${y} H${turn - bend} q${bend},0 ${bend},-5 V${level + 5} q0,-5 ${-bend},-5 H${x}`;
    const tip = isElement
      ? `M${x},${level} V${end.bottom - origin.top - 3} l-3,6 h6 l-3,-6`
      : `M${x},${level} l${side * 7},-3.5 v7 z`;
    const group = document.createElementNS(svg.namespaceURI, "g");
    group.setAttribute("class", arrow.isOld ? `${arrow.kind} old` : arrow.kind);
    for (const [name, path] of Object.entries({ shaft, tip })) {
      const part = group.appendChild(document.createElementNS(svg.namespaceURI, "path"));
      part.setAttribute("class", name);
      part.setAttribute("d", path);
    }
    drawn.push(group);
  }
  svg.replaceChildren(...drawn);
}
