/** The warnings of one run. They go to standard error at once, and into the JSON at the end. */
import { strictError } from '../datasets/read/read.js';
import { note } from './terminal.js';

export class Warnings {
  readonly texts: string[] = [];

  constructor(private readonly strict = false) {}

  readonly add = (message: string): void => {
    if (this.strict) throw strictError(message);
    this.texts.push(message);
    note(`warning: ${message}`);
  };
}
