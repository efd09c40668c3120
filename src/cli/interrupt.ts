import { clearProgress } from './terminal.js';

const STATUS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/**
 * Runs work that has something to tidy up if it is interrupted. A handler only runs between turns of the event loop,
 * so there is none at other times: Ctrl-C then ends even a long computation at once.
 */
export async function interruptible<T>(work: () => Promise<T>): Promise<T> {
  const stop = (signal: keyof typeof STATUS): void => {
    clearProgress();
    process.exit(STATUS[signal]);
  };
  for (const signal of Object.keys(STATUS)) process.on(signal, stop);
  try {
    return await work();
  } finally {
    for (const signal of Object.keys(STATUS)) process.off(signal, stop);
  }
}
