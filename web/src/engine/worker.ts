// The worker: it holds one instance of the engine, and passes requests and replies as JSON.

import type { FromWorker, ToWorker } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  request_buffer(length: number): number;
  respond(): void;
}

const post = (message: FromWorker) => postMessage(message);

async function instantiate(module: WebAssembly.Module): Promise<Exports> {
  const imports: Record<string, WebAssembly.ModuleImports> = {};
  // egg's clock declares bindings to the browser, which the engine never calls.
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] = () => {
      throw new Error(`the engine called ${name}`);
    };
  }
  imports.host = {
    milliseconds: () => performance.now(),
    reply: (start: number, length: number) => post({ reply: new TextDecoder().decode(bytesAt(engine, start, length)) }),
  };
  const engine = (await WebAssembly.instantiate(module, imports)).exports as unknown as Exports;
  return engine;
}

/** An address above 2 GB arrives as a negative number. */
function bytesAt(engine: Exports, start: number, length: number): Uint8Array {
  return new Uint8Array(engine.memory.buffer, start >>> 0, length);
}

function respond(engine: Exports, request: string): void {
  const bytes = new TextEncoder().encode(request);
  bytesAt(engine, engine.request_buffer(bytes.length), bytes.length).set(bytes);
  engine.respond();
}

let instance: Promise<Exports> | undefined;

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    instance = instantiate(data.module);
  } else {
    instance?.then((engine) => respond(engine, data.request)).catch((error: unknown) => post({ crash: String(error) }));
  }
};
