/** The flags of the commands that run many searches: --threads, --approx, --exact and --method. */
import { type Command, Option } from 'commander';
import type { DistanceOptions } from '../../eccentricity/diameter.js';
import type { ThreadOptions } from '../../parallel/threads.js';
import { numberFlag } from './common.js';
import type { ProgressLine } from '../progress/line.js';

export type DistanceFlags = DistanceOptions & ThreadOptions;

export function addThreadsFlag(command: Command): Command {
  return command.option('--threads <n>', 'default: all cores, where that pays', numberFlag);
}

export function addDistanceFlags(command: Command): Command {
  return addThreadsFlag(
    command
      .option('--approx', 'allow answers up to 2 too high')
      .addOption(new Option('--exact', 'give the hops themselves, as by default').conflicts('approx'))
      .addOption(new Option('--method <method>', 'default: both, by turns').choices(['bounding', 'clustering'])),
  );
}

export function distanceOptions({ approx, method, threads }: DistanceFlags, progress: ProgressLine): DistanceFlags {
  return { approx, method, threads, ...progress.trackSearches() };
}
