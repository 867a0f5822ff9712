// Runs the WebAssembly module, away from the thread that draws the page.

import type { FromWorker, ToWorker } from "./protocol.ts";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer: () => number;
  buffer(): number;
}

let kplc: Promise<Exports>;
let memory: WebAssembly.Memory;
/** A character of the output may be split between two writes. */
const outputDecoder = new TextDecoder();

function send(message: FromWorker) {
  postMessage(message);
}

function writeOutput(start: number, length: number) {
  send({ output: outputDecoder.decode(bytesAt(start, length), { stream: true }) });
}

/** WebAssembly gives an address as a signed number. */
function bytesAt(start: number, length: number) {
  return new Uint8Array(memory.buffer, start >>> 0, length >>> 0);
}

/**
 * Chromium gives a worker too little stack for the deepest nesting that kplc allows.
 * A call through `promising` gets a stack of its own, which is twice as large.
 */
function withLargerStack(call: () => number) {
  const { promising } = WebAssembly as { promising?: (call: () => number) => () => Promise<number> };
  return promising ? promising(call) : call;
}

async function instantiate(module: WebAssembly.Module) {
  const instance = await WebAssembly.instantiate(module, { page: { write_output: writeOutput } });
  return instance.exports as unknown as Exports;
}

async function answer(request: string) {
  const exports = await kplc;
  memory = exports.memory;
  const bytes = new TextEncoder().encode(request);
  bytesAt(exports.reserve(bytes.length), bytes.length).set(bytes);
  const length = await withLargerStack(exports.answer)();
  send({ output: outputDecoder.decode() });
  send(JSON.parse(new TextDecoder().decode(bytesAt(exports.buffer(), length))) as FromWorker);
}

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) kplc = instantiate(data.module);
  else answer(data.request).catch((error: unknown) => send({ crash: String(error) }));
};
