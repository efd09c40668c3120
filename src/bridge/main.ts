/**
 * The engine of the Python package: a process that answers calls, one at a time, until its input ends. wire.ts has the messages' form.
 *
 * A request is `{ free, call, args }`. It is answered by any number of `{ progress }`, `{ warning }` and `{ ask }`, and then by one
 * `{ result }` or `{ error }`. Graphs, oracles and generators stay here, and Python holds a number for each until it frees that.
 */
import { Worker } from 'node:worker_threads';
import { DiskGraphError, type InputError } from '../base/errors.js';
import { listenToProgress } from '../base/progress.js';
import { isGraph } from '../graphs/graph.js';
import { DistanceOracle } from '../oracles/oracle.js';
import type { Progress } from '../rounds/work.js';
import { CALLS } from './calls.js';
import { type Marked, receive, send } from './wire.js';

interface Request {
  free: number[];
  /** Absent if the request only frees, and is then not answered. */
  call?: string;
  args: unknown[];
}

const held = new Map<number, object>();
let lastHandle = 0;

/** Keeps an object that cannot be sent, and describes it. */
function mark(item: object): unknown {
  const hold = (kind: string, facts: object): Marked => {
    held.set(++lastHandle, item);
    return { $: kind, value: { handle: lastHandle, ...facts } };
  };
  if (isGraph(item)) return hold('graph', { size: item.size, model: item.model, directed: item.directed });
  if (item instanceof DistanceOracle)
    return hold('oracle', { size: item.size, method: item.method, exact: item.exact, byteLength: item.byteLength });
  return 'next' in item && Symbol.iterator in item ? hold('generator', {}) : item;
}

/** Milliseconds between reports of progress. A call that is quicker makes none. */
const REPORT_EVERY = 200;
let reported = 0;

function report(stage: string, share: number): void {
  if (Date.now() - reported < REPORT_EVERY) return;
  reported = Date.now();
  send({ progress: [stage, share] });
}

const warn = (warning: string): void => send({ warning: warning.replace(/^diskgraph: /, '') });

function resolve({ $, value }: Marked): unknown {
  if ($ === 'handle') return held.get(value as number);
  if ($ === 'warn') return warn;
  if ($ === 'progress') return ({ done, total }: Progress) => report(value as string, done / total);
  // What is left is a function of the user's, such as the test for shapes of their own.
  return (...args: unknown[]) => {
    send({ ask: [value, args] });
    return receive(resolve);
  };
}

function describe(error: Error): object {
  if (error instanceof RangeError && /allocation failed|Invalid typed array length/.test(error.message))
    return { name: 'MemoryError', message: 'the engine ran out of memory: try fewer sites, or diskgraph.dask' };
  if (!(error instanceof DiskGraphError)) return { name: 'EngineError', message: error.stack };
  const { name, message, site, column, problem } = error as InputError;
  return { name, message, site, column, problem };
}

/** Freeing this many sites is worth a collection, which nothing else might start for a long time. */
const WORTH_COLLECTING = 1e5;

function release(handles: number[]): void {
  let sites = 0;
  for (const handle of handles) {
    sites += (held.get(handle) as { size?: number } | undefined)?.size ?? 0;
    held.delete(handle);
  }
  if (sites >= WORTH_COLLECTING) globalThis.gc?.();
}

async function answerNext(): Promise<void> {
  const { free, call, args } = receive(resolve) as Request;
  release(free);
  if (call === undefined) return;
  reported = Date.now();
  try {
    const result = await (CALLS[call] as (...args: unknown[]) => unknown)(...args);
    send({ result: result ?? null }, mark);
  } catch (error) {
    send({ error: describe(error as Error) });
  }
}

/** A busy engine does not see its input end, so a thread of its own ends it once the parent has gone. */
const WATCHDOG = `
  const parent = require('node:worker_threads').workerData;
  const first = process.ppid;
  setInterval(() => {
    try {
      process.kill(parent, 0);
      if (process.ppid === first) return;
    } catch {}
    process.kill(process.pid, 'SIGKILL');
  }, 200);`;

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Node ${process.versions.node} is too old.`);
  process.exit(1);
}
new Worker(WATCHDOG, { eval: true, workerData: Number(process.argv[2]), stdout: true, stderr: true }).unref();
console.warn = warn;
listenToProgress(report);
for (;;) await answerNext();
