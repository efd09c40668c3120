import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { PYTHON } from '../../scripts/python.js';

export { PYTHON };

/** Whether tests that need an outside tool can run. If not, this says so; .ci/run allows no such skip. */
function available(found, what, remedy) {
  if (found) return true;
  if (process.env.DISKGRAPH_NO_SKIPS) throw new Error(`${what} is missing: ${remedy}`);
  process.stderr.write(`Skipped the tests that need ${what}: ${remedy}.\n`);
  return false;
}

export function pythonHas(module) {
  return available(
    spawnSync(PYTHON, ['-c', `import ${module}`]).status === 0,
    `Python's ${module}`,
    `install python3-${module}, or set PYTHON`,
  );
}

export function hasGdal() {
  return available(spawnSync('ogr2ogr', ['--version']).status === 0, 'GDAL', 'install gdal-bin');
}

const BROWSER =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);

export function hasBrowser() {
  return available(
    BROWSER !== undefined && existsSync(BROWSER),
    'a browser',
    'install chromium, or set CHROMIUM to its path',
  );
}

export async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath: BROWSER,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'],
  });
}
