// Builds a release from git, so that it can be timed beside the working tree.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { folder, here } from './harness.js';

/** The releases, oldest first. */
export const RELEASES = ['a31aed2', '4ba4b7f'];

/** The folder that holds the release's dist/. */
export function buildRelease(release = RELEASES.at(-1)) {
  const root = join(folder, release);
  if (existsSync(root)) return root;
  mkdirSync(root);
  const archive = execFileSync('git', ['archive', release], { cwd: here('..'), maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: root, input: archive });
  // It has dependencies of its own.
  for (const script of ['install', 'build']) execFileSync(process.execPath, [`scripts/${script}.js`], { cwd: root });
  return root;
}
