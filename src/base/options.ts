/** Checks of the options and arguments of public functions. */
import { OptionError } from './errors.js';
import { limits } from './limits.js';

/** Shows a value in a message, with quotes around text so that "1" and 1 differ. */
export function show(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** Checks an option that is a finite distance. It may be as long as any between two sites. */
export function checkDistance(name: string, value: number): number {
  if (typeof value !== 'number' || !(value >= 0 && value <= 4 * limits.magnitude)) {
    throw new OptionError(`${name} must be a number from 0 to ${4 * limits.magnitude}, not ${show(value)}`);
  }
  return value;
}

/** Checks an option that is an upper bound, where `Infinity` means none. */
export function checkBound(name: string, value: number): number {
  if (typeof value !== 'number' || !(value >= 0)) {
    throw new OptionError(`${name} must be a number, 0 or more, not ${show(value)}`);
  }
  return value;
}

/** Checks an option that is a whole number. */
export function checkCount(name: string, value: number, least: number): number {
  if (!Number.isInteger(value) || value < least) {
    throw new OptionError(`${name} must be a whole number, ${least} or more, not ${show(value)}`);
  }
  return value;
}

/** Checks an option that is one of a few words. */
export function checkChoice<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (!choices.includes(value)) {
    throw new OptionError(`${name} must be one of ${choices.join(', ')}, not ${show(value)}`);
  }
  return value;
}

/** Checks the index of a site among `size` sites. */
export function checkSite(name: string, site: number, size: number): number {
  if (!Number.isInteger(site) || site < 0 || site >= size) {
    const valid = size === 0 ? 'the graph has no sites' : `use an index from 0 to ${size - 1}`;
    throw new OptionError(`${name} is ${show(site)}, which is not a site: ${valid}`);
  }
  return site;
}

/**
 * Warns, once for each, of the options that a function does not know or cannot apply, and returns the options. That is no
 * error, as programs that pass such options have always run.
 * @param inapplicable - For options that the function knows but cannot apply in this call, the reasons.
 */
export function checkOptions<Options>(
  caller: string,
  options: Options,
  known: readonly string[],
  inapplicable: Record<string, string | false> = {},
): Options {
  // `graphs.map(countLinks)` passes a number.
  if (typeof options !== 'object' || options === null) return options;
  for (const [name, value] of Object.entries(options)) {
    const reason = Object.hasOwn(inapplicable, name) && inapplicable[name];
    if (value === undefined || (known.includes(name) && !reason)) continue;
    console.warn(`diskgraph: ${caller} ignores the option ${show(name)}: ${reason || suggestionFor(name, known)}`);
  }
  return options;
}

function suggestionFor(name: string, known: readonly string[]): string {
  const plain = name.toLowerCase().replace(/_/g, '');
  const offered = known.filter((other) => other !== 'adopt');
  const alike = offered.find((other) => plain.includes(other.toLowerCase()));
  if (alike) return `did you mean ${show(alike)}?`;
  return offered.length > 0 ? `it takes only ${offered.join(', ')}` : 'it takes no options';
}
