// What tools/bundle.js supplies.

/** engine/worker.ts, compiled. */
declare const WORKER_SOURCE: string;

declare module "*.ron" {
  const text: string;
  export default text;
}
