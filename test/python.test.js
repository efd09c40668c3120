// One call from Python, in the checkout. `npm run check:python` runs the package's own tests, on the installed wheel.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { PYTHON, pythonHas } from './support/tools.js';

test.skipIf(!pythonHas('numpy'))('Python finds components', () => {
  const script = 'import diskgraph as dg; print(dg.disk_graph([[0, 0], [9, 9], [3, 4]], range=5).components().labels)';
  const { stdout, stderr } = spawnSync(PYTHON, ['-B', '-c', script], {
    cwd: fileURLToPath(new URL('../python', import.meta.url)),
    encoding: 'utf8',
  });
  expect({ stdout: stdout.trim(), stderr }).toEqual({ stdout: '[0 1 0]', stderr: '' });
});
