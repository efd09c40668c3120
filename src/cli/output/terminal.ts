/** Owns the output of a run: standard output for the answer, and standard error for warnings and the progress line. */
import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { strictError } from '../../datasets/read/read.js';
import { ProgressLine } from '../progress/line.js';

/** One is made for each run. It opens a stream only on first use, as that takes as long as answering a small file. */
export class Terminal {
  readonly progress = new ProgressLine(() => this.stderr);
  private output: NodeJS.WriteStream | undefined;
  private errors: NodeJS.WriteStream | undefined;

  get stdout(): NodeJS.WriteStream {
    return (this.output ??= process.stdout.on('error', (error: Error) => this.outputFailed(error)));
  }

  /** A failure to write here is ignored, as there is nowhere left to report it. */
  get stderr(): NodeJS.WriteStream {
    return (this.errors ??= process.stderr.on('error', () => undefined));
  }

  /** Writes a line to standard error, above the progress line. */
  note(message: string): void {
    this.progress.printAbove(() => this.stderr.write(`${message}\n`));
  }

  /** Writes to standard output, and waits whenever its reader falls behind. */
  async print(chunks: Iterable<string | Uint8Array>): Promise<void> {
    for (const chunk of chunks) {
      const rest = this.writeDirectly(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
      if (rest.length > 0 && !this.stdout.write(rest)) await once(process.stdout, 'drain');
    }
  }

  /**
   * Writes straight to the file descriptor until that would block, and returns the bytes that are left for the stream.
   * Windows always uses the stream, as its console shows Unicode no other way.
   */
  private writeDirectly(bytes: Uint8Array): Uint8Array {
    try {
      while (bytes.length > 0 && !this.output && process.platform !== 'win32')
        bytes = bytes.subarray(writeSync(1, bytes));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') this.outputFailed(error as Error);
    }
    return bytes;
  }

  /** Ends the run. A pipe that its reader has closed, as `head` does, is not an error. */
  private outputFailed({ code }: NodeJS.ErrnoException): void {
    this.progress.hide();
    if (code !== 'EPIPE') this.note(`error: cannot write to standard output (${code})`);
    process.exit(code === 'EPIPE' ? 0 : 2);
  }
}

/** The warnings of one run. Each is printed at once, and kept for the JSON; under --strict it is thrown as an error. */
export class Warnings {
  readonly texts: string[] = [];

  constructor(
    private readonly terminal: Terminal,
    private readonly strict = false,
  ) {}

  readonly add = (message: string): void => {
    if (this.strict) throw strictError(message);
    this.texts.push(message);
    this.terminal.note(`warning: ${message}`);
  };
}
