// Builds dist/: the library with its types, the command line, and the page.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';

rmSync('dist', { recursive: true, force: true });
// Checking types would double the time, and `npm run typecheck` does that.
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '--noCheck'], {
  stdio: 'inherit',
});
await import('./build-cli.js');
await import('./build-page.js');
