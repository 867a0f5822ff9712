// kplc in a worker. A request that takes too long or crashes costs the worker, and never the page.

import { byId } from "./dom.ts";
import { language, say } from "./labels/index.ts";
import type { FromWorker, Requests, ToWorker } from "./protocol.ts";

const TIME_LIMIT_SECONDS = 20;

let copies = 0;

function fromBase64(text: string) {
  const { fromBase64: builtIn } = Uint8Array as { fromBase64?: (text: string) => Uint8Array<ArrayBuffer> };
  return builtIn ? builtIn(text) : Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** Each copy ends with a custom section of its own name, so that the browser shares no machine code between them. */
async function compileModule() {
  const compressed = new Response(fromBase64(byId("module").textContent));
  const bytes = await new Response(compressed.body?.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  const name = new TextEncoder().encode(String(copies++));
  const section = [0, name.length + 1, name.length, ...name];
  const copy = new Uint8Array(bytes.byteLength + section.length);
  copy.set(new Uint8Array(bytes));
  copy.set(section, bytes.byteLength);
  return WebAssembly.compile(copy);
}

let module = compileModule();
const workerAddress = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));

/** Half of a surrogate pair is not text, and the module would refuse the whole request for it. */
function wellFormed(_key: string, value: unknown) {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}

/** The request was ended by `Compiler.stop`. */
export class Stopped extends Error {}

export class Compiler {
  #worker: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #fail: ((error: Error) => void) | undefined;

  /** Requests are answered in order. One that has `onOutput` is a run, which may take as long as the user likes. */
  ask<Kind extends keyof Requests>(kind: Kind, fields: Requests[Kind][0], onOutput?: (text: string) => void) {
    const request = JSON.stringify({ kind, language: language(), ...fields }, wellFormed);
    const answer = this.#queue.then(() => this.#sendAndRetry(request, onOutput));
    this.#queue = answer.catch(() => undefined);
    return answer as Promise<Requests[Kind][1]>;
  }

  /** Ends the request in progress, if there is one, and frees the worker's memory. */
  stop(reason: Error = new Stopped()) {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#fail?.(reason);
  }

  /** Code that the browser has optimised can take more stack, so the deepest nesting may fit only a new copy. */
  async #sendAndRetry(request: string, onOutput?: (text: string) => void) {
    try {
      return await this.#send(await module, request, onOutput);
    } catch (error) {
      if (onOutput || !(error instanceof Error && String(error.cause).startsWith("RangeError"))) throw error;
      module = compileModule();
      return this.#send(await module, request);
    }
  }

  #send(module: WebAssembly.Module, request: string, onOutput?: (text: string) => void) {
    if (!this.#worker) {
      this.#worker = new Worker(workerAddress);
      this.#worker.postMessage({ module } satisfies ToWorker);
    }
    const worker = this.#worker;
    const giveUp = () => this.stop(new Error(say("tooSlow", { seconds: TIME_LIMIT_SECONDS })));
    const timer = onOutput ? undefined : setTimeout(giveUp, TIME_LIMIT_SECONDS * 1000);
    return new Promise((resolve, reject) => {
      this.#fail = reject;
      worker.onerror = (event) => this.stop(new Error(say("crashed", { reason: event.message })));
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if ("output" in data) onOutput?.(data.output);
        else if ("Ok" in data) resolve(data.Ok);
        else if ("Err" in data) reject(new Error(data.Err));
        else this.stop(new Error(say("crashed", { reason: data.crash }), { cause: data.crash }));
      };
      worker.postMessage({ request } satisfies ToWorker);
    }).finally(() => clearTimeout(timer));
  }
}
