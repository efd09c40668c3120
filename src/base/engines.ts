/**
 * The choice among the *engines* of a job: methods that all give the right answer, each of which is the fastest on some inputs.
 * A job lists its engines in one ordered table, and the first that accepts and suits the input runs.
 */
import type { Monitor } from './monitor.js';

export interface Engine<Problem, Result> {
  name: string;
  /** Whether it can answer this problem at all. By default it can. */
  accepts?: (problem: Problem) => boolean;
  /** Whether it is likely to be faster than the engines after it, on a problem that it accepts. By default it is. */
  suits?: (problem: Problem) => boolean;
  /**
   * Returns null only if it cannot have its kernel or enough memory, and the next engine then takes its place.
   * @param later - Solves a part of the problem with the engines after this one.
   */
  run: (problem: Problem, later: (part: Problem) => Result) => Result | null;
}

export interface EngineTable<Problem, Result> {
  job: string;
  /** One of them must accept and suit any problem. */
  engines: readonly Engine<Problem, Result>[];
}

/** Runs the first engine that accepts and suits a problem. One that the monitor forces need only accept it, and goes first. */
export function solve<Problem, Result>(
  { job, engines }: EngineTable<Problem, Result>,
  problem: Problem,
  monitor: Monitor,
): Result {
  const isForced = ({ name }: Engine<Problem, Result>): boolean => monitor.forced.has(`${job}: ${name}`);
  for (const engine of engines.toSorted((a, b) => +isForced(b) - +isForced(a))) {
    if (engine.accepts?.(problem) === false || (!isForced(engine) && engine.suits?.(problem) === false)) continue;
    monitor.record(`${job}: ${engine.name}`);
    const later = (part: Problem): Result =>
      solve({ job, engines: engines.slice(engines.indexOf(engine) + 1) }, part, monitor);
    const result = engine.run(problem, later);
    if (result !== null) return result;
    monitor.record(`${job}: ${engine.name} gave up`);
  }
  throw new Error(`no engine for ${job} takes this input`);
}
