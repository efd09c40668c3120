/** Reads files that are installed with the package, such as package.json and the page's template. */
import { readFileSync } from 'node:fs';

/** Reads a text file by its path from the package's root. The bundle runs from dist/cli, two folders below that. */
export function readPackageFile(path: string): string {
  return readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
}
