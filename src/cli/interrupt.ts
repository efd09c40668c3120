import { discardUnfinishedFiles } from '../datasets/files/write-file.js';
import { hideProgress } from './progress/line.js';

const STATUS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/**
 * Runs work that has a temporary file to remove if it is interrupted. A handler only runs between turns of the event loop,
 * so there is none at other times: Ctrl-C then ends even a long computation at once.
 */
export async function interruptible(work: () => Promise<void>): Promise<void> {
  const release = (): void => Object.keys(STATUS).forEach((signal) => process.off(signal, stop));
  const stop = (signal: keyof typeof STATUS): void => {
    discardUnfinishedFiles();
    release();
    hideProgress();
    // A shell stops its loop or script only if the signal itself ended the program.
    if (signal === 'SIGINT' && process.platform !== 'win32') process.kill(process.pid, signal);
    process.exit(STATUS[signal]);
  };
  for (const signal of Object.keys(STATUS)) process.on(signal, stop);
  await work().finally(release);
}
