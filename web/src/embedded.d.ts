// What `web/bundle.mjs` puts into the script.

/** `worker.ts`, bundled. */
declare const WORKER: string;
/** Files of `kpl-examples/` by their path there, each with the input that goes with it. */
declare const EXAMPLES: Record<"program" | "grammar", { name: string; text: string; input: string }[]>;
