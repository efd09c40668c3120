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
