// A list of rows that are linked to the program: pointing at either marks the other. Only the rows in sight are drawn.

import { program } from "../documents.ts";
import { type Content, byId, create } from "../dom.ts";
import type { Span } from "../protocol.ts";

export interface Row {
  span?: Span;
  className?: string;
  draw: () => Content[];
}

/** In pixels, as in page.css. */
const ROW_HEIGHT = 24;
const SPARE_ROWS = 10;

class Listing {
  readonly #scroller = byId("listing");
  readonly #body = byId("listing-rows");
  #rows: Row[] = [];
  #active = -1;

  constructor() {
    this.#scroller.onscroll = () => this.#draw();
    new ResizeObserver(() => this.#draw()).observe(this.#scroller);
    this.#body.onpointermove = this.#body.onpointerdown = (event) => {
      const index = Math.floor((event.clientY - this.#body.getBoundingClientRect().top) / ROW_HEIGHT);
      if (index !== this.#active) this.#activate(index, "scroll");
    };
    this.#body.ondblclick = () => this.#goToSource();
    this.#scroller.onkeydown = (event) => this.#handleKey(event);
  }

  show(name: string, headings: string[], rows: Row[]) {
    if (this.#scroller.dataset.name !== name) this.#scroller.scrollTop = 0;
    this.#scroller.dataset.name = name;
    byId("listing-headings").replaceChildren(...headings.map((heading) => create("span", "", heading)));
    this.#body.style.height = `${rows.length * ROW_HEIGHT}px`;
    this.#rows = rows;
    this.#active = -1;
    program.editor.mark([]);
    this.#draw();
  }

  /** Marks the row with the least text that holds this offset. */
  point(offset: number) {
    let [best, bestLength] = [-1, Infinity];
    this.#rows.forEach(({ span }, index) => {
      if (!span || offset < span.from || offset > span.to) return;
      // Between two rows, the one that starts here wins.
      const length = span.to - span.from + (offset === span.to ? 0.5 : 0);
      if (length < bestLength) [best, bestLength] = [index, length];
    });
    if (best === this.#active) return;
    this.#activate(best, "stay");
    this.#revealActive();
  }

  #activate(index: number, scroll: "scroll" | "stay") {
    this.#active = index;
    const span = this.#rows[index]?.span;
    program.editor.mark(span ? [{ from: span.from, to: span.to, className: "pointed" }] : [], scroll);
    this.#draw();
  }

  #revealActive() {
    if (this.#active < 0) return;
    const [top, view] = [this.#active * ROW_HEIGHT, this.#scroller];
    view.scrollTop = Math.min(top, Math.max(view.scrollTop, top + 3 * ROW_HEIGHT - view.clientHeight));
    this.#draw();
  }

  #goToSource() {
    const span = this.#rows[this.#active]?.span;
    if (span) program.editor.select(span);
  }

  #handleKey(event: KeyboardEvent) {
    const page = Math.floor(this.#scroller.clientHeight / ROW_HEIGHT) - 2;
    const move = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity }[event.key];
    if (event.key === "Enter") {
      this.#goToSource();
    } else if (move !== undefined) {
      this.#activate(Math.min(Math.max(this.#active + move, 0), this.#rows.length - 1), "scroll");
      this.#revealActive();
    } else {
      return;
    }
    event.preventDefault();
  }

  #draw() {
    const { scrollTop, clientHeight } = this.#scroller;
    const first = Math.max(Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS, 0);
    const visible = this.#rows.slice(first, first + Math.ceil(clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS);
    const marked = this.#rows[this.#active]?.span;
    const draw = ({ span, className, draw }: Row, offset: number) => {
      const element = create("div", `row ${className ?? ""}`, ...draw());
      const index = first + offset;
      Object.assign(element, { id: `row-${index}`, role: "option", ariaSelected: String(index === this.#active) });
      element.classList.toggle("within", !!marked && !!span && marked.from <= span.from && span.to <= marked.to);
      return element;
    };
    this.#body.style.paddingTop = `${first * ROW_HEIGHT}px`;
    this.#body.replaceChildren(...visible.map(draw));
    this.#scroller.setAttribute("aria-activedescendant", marked ? `row-${this.#active}` : "");
  }
}

export const listing = new Listing();
