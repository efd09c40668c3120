// Builds a release from git, so that it can be timed beside the working tree.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { folder, here } from './harness.js';

export const RELEASE = 'a31aed2';

/** The folder that holds the release's dist/. */
export function buildRelease() {
  const root = join(folder, RELEASE);
  if (existsSync(root)) return root;
  mkdirSync(root);
  const archive = execFileSync('git', ['archive', RELEASE], { cwd: here('..'), maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: root, input: archive });
  symlinkSync(here('../node_modules'), join(root, 'node_modules'), 'junction');
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: root });
  return root;
}
