// The engine as the page sees it: a worker that takes one request at a time, and is replaced when it must stop.

import type { Exchanges, FromWorker, Rules, ToWorker } from "./protocol";

/** Ends a request whose reply is no longer wanted. */
class Interruption extends Error {}

async function compile(): Promise<WebAssembly.Module> {
  const binary = atob(document.getElementById("engine")?.textContent ?? "");
  const packed = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) packed[index] = binary.charCodeAt(index);
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

const compiled = compile();
const workerAddress = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

function explained(crash: string): string {
  const cause = /call stack|recursion/i.test(crash)
    ? "This goes deeper than the browser's stack allows; the `integrule` command has more room."
    : `The engine stopped on a fault of its own, or for lack of memory (${crash}).`;
  return `${cause} It has been started afresh.`;
}

export class Engine {
  private worker: Worker | undefined;
  private pending: { resolve(reply: string): void; reject(reason: Error): void } | undefined;

  /** Interrupts the request before it, if that is still running. */
  async ask<Kind extends keyof Exchanges>(
    kind: Kind,
    content: Exchanges[Kind][0],
    rules: Rules,
  ): Promise<Exchanges[Kind][1]> {
    this.interrupt();
    const reply = await new Promise<string>((resolve, reject) => {
      const pending = (this.pending = { resolve, reject });
      // JSON may hold half of a surrogate pair, but Rust's strings may not.
      const request = JSON.stringify({ rules, task: { [kind]: content } }, (_, value: unknown) =>
        typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value,
      );
      compiled
        .then((module) => {
          if (this.pending === pending)
            (this.worker ??= this.start(module)).postMessage({ request } satisfies ToWorker);
        })
        .catch((error: unknown) => {
          this.abandon(new Error(`This browser cannot run the engine; a newer one should (${String(error)}).`));
        });
    });
    return JSON.parse(reply) as Exchanges[Kind][1];
  }

  interrupt(): void {
    if (this.pending) this.abandon(new Interruption());
  }

  private start(module: WebAssembly.Module): Worker {
    const worker = new Worker(workerAddress);
    const receive = (message: FromWorker) => {
      if (worker !== this.worker) return;
      if ("crash" in message) {
        this.abandon(new Error(explained(message.crash)));
      } else {
        this.pending?.resolve(message.reply);
        this.pending = undefined;
      }
    };
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => receive(data);
    worker.onerror = (event) => receive({ crash: event.message });
    worker.postMessage({ module } satisfies ToWorker);
    return worker;
  }

  /** An instance that was stopped in the middle of its work cannot be used again. */
  private abandon(reason: Error): void {
    this.worker?.terminate();
    this.pending?.reject(reason);
    this.worker = this.pending = undefined;
  }
}

/** Starts `work`, and gives `report` the message of any failure other than an interruption. */
export function attempt(work: () => Promise<void>, report: (message: string) => void): void {
  work().catch((error: unknown) => {
    if (!(error instanceof Interruption)) report(error instanceof Error ? error.message : String(error));
  });
}
