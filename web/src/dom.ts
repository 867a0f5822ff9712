// Small helpers for the page's elements. Text from users only ever becomes text nodes.

export type Content = Node | string;

export function byId<Type extends HTMLElement = HTMLElement>(id: string) {
  return document.getElementById(id) as Type;
}

/** A control that has a value or can be checked. */
export function field(id: string) {
  return byId<HTMLInputElement>(id);
}

export function create<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...content: Content[]) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...content);
  return element;
}

export function button(className: string, onClick: () => void, ...content: Content[]) {
  return Object.assign(create("button", className, ...content), { type: "button", onclick: onClick });
}

/** Shows what stands between backticks as code. */
export function withCode(text: string): Content[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? create("code", "", part) : part));
}

export function shorten(text: string, length: number) {
  const line = text.slice(0, length * 4).replace(/\s+/g, " ");
  return line.length > length ? `${line.slice(0, length - 1)}…` : line;
}

export function download(name: string, text: string) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(create("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function messageOf(error: unknown) {
  return error instanceof Error ? error.message : String(error);
}

let noticeTimer: ReturnType<typeof setTimeout> | undefined;

/** Shows a sentence for a few seconds. */
export function notify(text: string) {
  byId("notice").replaceChildren(...withCode(text));
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => byId("notice").replaceChildren(), 6000);
}

/** Makes a click handler of a job that may fail. */
export function notifyingErrors(job: () => Promise<void>) {
  return () => void job().catch((error: unknown) => notify(messageOf(error)));
}
