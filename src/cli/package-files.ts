import { readFileSync } from 'node:fs';

/** A text file of the installed package. The command line is bundled into dist/cli, two folders down like this file. */
export function readOwnFile(path: string): string {
  return readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
}
