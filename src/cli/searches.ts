/** Flags and progress for the commands that run many searches. */
import { type Command, Option } from 'commander';
import type { ProgressOptions } from '../rounds/work.js';
import type { ThreadOptions } from '../parallel/threads.js';
import { numberFlag } from './flags.js';
import { showProgress } from './terminal.js';

export function addThreadsFlag(command: Command): Command {
  return command.option('--threads <n>', 'default: all cores, where that pays', numberFlag);
}

export function addDistanceFlags(command: Command): Command {
  return addThreadsFlag(
    command
      .option('--approx', 'allow answers up to 2 too high')
      .addOption(new Option('--method <method>', 'default: both, by turns').choices(['bounding', 'clustering'])),
  );
}

function roughly(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

/** Options that show how far the searches are, and how long they have left. */
export function withProgress({ threads }: ThreadOptions): ThreadOptions & ProgressOptions {
  const start = process.uptime();
  return {
    threads,
    onProgress: ({ done, total }) =>
      showProgress(
        () =>
          `Searching: ${Math.floor((100 * done) / total)}%, about ${roughly(((process.uptime() - start) * (total - done)) / done)} left`,
      ),
  };
}
