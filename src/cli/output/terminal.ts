import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { strictError } from '../../datasets/read.js';
import { aboveProgress, hideProgress } from '../progress/line.js';

export function note(message: string): void {
  aboveProgress(() => standardError().write(`${message}\n`));
}

export async function print(chunks: Iterable<string | Uint8Array>): Promise<void> {
  for (const chunk of chunks) {
    const rest = writeAtOnce(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
    if (rest.length > 0 && !standardOutput().write(rest)) await once(process.stdout, 'drain');
  }
}

let output: NodeJS.WriteStream | undefined;

/** Set up on first use, which takes as long as answering a small file. */
export function standardOutput(): NodeJS.WriteStream {
  return (output ??= process.stdout.on('error', outputFailed));
}

/** Writes without a stream, while that works. Returns what is left for the stream. A Windows console needs it for Unicode. */
function writeAtOnce(bytes: Uint8Array): Uint8Array {
  try {
    while (bytes.length > 0 && !output && process.platform !== 'win32') bytes = bytes.subarray(writeSync(1, bytes));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') outputFailed(error as Error);
  }
  return bytes;
}

/** A reader that has seen enough, such as `head`, is no fault. */
function outputFailed({ code }: NodeJS.ErrnoException): void {
  hideProgress();
  if (code !== 'EPIPE') note(`error: cannot write to standard output (${code})`);
  process.exit(code === 'EPIPE' ? 0 : 2);
}

export class Warnings {
  readonly texts: string[] = [];

  constructor(private readonly strict = false) {}

  readonly add = (message: string): void => {
    if (this.strict) throw strictError(message);
    this.texts.push(message);
    note(`warning: ${message}`);
  };
}

let errors: NodeJS.WriteStream | undefined;

/** Set up on first use, which takes as long as answering a small file. A failure to write has nowhere to be reported. */
export function standardError(): NodeJS.WriteStream {
  return (errors ??= process.stderr.on('error', () => undefined));
}
