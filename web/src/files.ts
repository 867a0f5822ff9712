// Bringing a text in and taking it out: examples, files and links.

import { Compiler } from "./compiler.ts";
import { type Document, grammar, program } from "./documents.ts";
import { byId, create, download, field, messageOf, notify, notifyingErrors, shorten } from "./dom.ts";
import { onLanguageChange, say } from "./labels/index.ts";
import { currentView, onViewChange, showView } from "./tabs.ts";

const MAX_FILE_MEBIBYTES = 4;

const decoder = new Compiler();
const currentDocument = () => (currentView() === "grammar" ? grammar : program);

function drawExamples() {
  const { earlier, examples } = currentDocument();
  const group = (label: string, options: HTMLOptionElement[]) =>
    options.length > 0 ? [Object.assign(create("optgroup", "", ...options), { label })] : [];
  const own = earlier.map(({ text }, index) => new Option(shorten(text, 36), String(index)));
  const ours = examples.map(({ name }, index) => new Option(name, String(earlier.length + index)));
  const groups = [...group(say("earlier"), own), ...group(say("examples"), ours)];
  byId("examples").replaceChildren(new Option(`${say("examples")}…`, ""), ...groups);
}

/** The list keeps its place while it has the focus, since each arrow key chooses the next example. */
function startExamples() {
  const list = field("examples");
  let listed: Document["examples"] = [];
  const draw = () => {
    drawExamples();
    listed = [...currentDocument().earlier, ...currentDocument().examples];
  };
  list.onchange = () => {
    if (list.value) currentDocument().open(listed[Number(list.value)]);
  };
  list.onblur = draw;
  onViewChange(draw);
  onLanguageChange(draw);
  program.onOpen = grammar.onOpen = () => {
    if (document.activeElement !== list) draw();
  };
  draw();
}

async function openFile(file: File, target: Document) {
  try {
    if (file.size > MAX_FILE_MEBIBYTES << 20) throw new Error(say("tooLarge", { limit: MAX_FILE_MEBIBYTES }));
    const text = await decoder.ask("decode", { bytes: [...new Uint8Array(await file.arrayBuffer())] });
    target.open({ name: file.name, text, input: "" });
  } catch (error) {
    notify(`${file.name}: ${messageOf(error)}`);
  }
}

function save() {
  const { name, text } = currentDocument().file;
  download(name.slice(name.lastIndexOf("/") + 1), text);
}

async function copyLink() {
  const { kind, file } = currentDocument();
  const fields = new URLSearchParams({ view: currentView(), name: file.name, input: file.input, [kind]: file.text });
  // A chat program would take a final period for the end of a sentence, and stars for emphasis.
  const fragment = fields.toString().replaceAll(".", "%2E").replaceAll("*", "%2A");
  const link = field("link-text");
  link.value = `${location.href.split("#")[0]}#${fragment}`;
  byId<HTMLDialogElement>("link-dialog").showModal();
  link.select();
  byId("link-copied").hidden = true;
  // Without the clipboard, which a page from plain HTTP does not have, the user copies the selected text.
  await navigator.clipboard?.writeText(link.value).then(
    () => (byId("link-copied").hidden = false),
    () => undefined,
  );
}

function followLink() {
  const fields = new URLSearchParams(location.hash.slice(1));
  for (const target of [program, grammar]) {
    const text = fields.get(target.kind);
    if (text === null) continue;
    const ending = target === program ? /^[\w ./-]{1,60}\.kpl$/i : /^[\w ./-]{1,60}\.(e?bnf|txt)$/i;
    const name = ending.exec(fields.get("name") ?? "")?.[0] ?? (target === program ? "program.kpl" : "grammar.bnf");
    target.open({ name, text, input: fields.get("input") ?? "" });
    showView(target === grammar ? "grammar" : currentView().replace("grammar", "watch"));
  }
  showView(fields.get("view") ?? currentView());
  // Otherwise a reload would replace what has been typed since.
  if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
}

export function startFiles() {
  const chooser = field("chooser");
  byId("open").onclick = () => chooser.click();
  chooser.onchange = async () => {
    const file = chooser.files?.[0];
    if (file) await openFile(file, currentDocument());
    chooser.value = "";
  };
  const drop = (event: DragEvent) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void openFile(file, currentDocument());
  };
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", drop, { capture: true });
  byId("save").onclick = save;
  byId("link").onclick = notifyingErrors(copyLink);
  startExamples();
  addEventListener("hashchange", followLink);
  followLink();
}
