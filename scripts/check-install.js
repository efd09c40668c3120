// Installs the package as users do, from a tarball and from a git URL, outside the checkout, and tries all its parts.
// The git URL is this repository's, so that half sees only what is committed.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { hasBrowser, launchBrowser } from '../test/support/tools.js';

const scratch = mkdtempSync(join(tmpdir(), 'diskgraph-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const tool = (name) => resolve('node_modules/.bin', name);
function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] }).trim();
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')}\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

run('.', 'npm', 'pack', '--pack-destination', scratch);
const tarball = join(scratch, readdirSync(scratch)[0]);
run('.', tool('publint'), 'run', '--strict', tarball);
// Every Node that the package supports can require() an ES module.
run('.', tool('attw'), tarball, '--profile', 'node16', '--ignore-rules', 'cjs-resolves-to-esm');

/** The links and pictures, in the pages of an installed package, that lead to a file which was not packed. */
function brokenLinks(root) {
  const pages = readdirSync(root, { recursive: true }).filter((path) => /^(?!node_modules).*\.md$/.test(path));
  assert.ok(pages.includes(join('docs', 'tutorial.md')), 'The manual is not in the package.');
  return pages.flatMap((page) =>
    Array.from(readFileSync(join(root, page), 'utf8').matchAll(/(?:\]\(|<img src=")([^\s)":#]+)[)"#]/g))
      .filter(([, target]) => !existsSync(join(root, dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  );
}

const USE = `
  const graph = dg.diskGraph({ x: Array.from({ length: 900 }, (_, i) => i), y: new Float64Array(900) }, { range: 1 });
  node.eccentricitiesAsync(graph, { threads: 2, method: 'clustering' }).then((values) => console.log(dg.components(graph).count, values[0]));`;
const FILES = {
  'package.json': '{ "private": true }',
  'use.mjs': `import * as dg from 'diskgraph'; import * as node from 'diskgraph/node';${USE}`,
  'use.cjs': `const dg = require('diskgraph'), node = require('diskgraph/node');${USE}`,
  'types.mts': `import * as dg from 'diskgraph'; import * as node from 'diskgraph/node';${USE}\n// @ts-expect-error\ndg.components('no graph');`,
  'types.cts': `import dg = require('diskgraph'); import node = require('diskgraph/node');${USE}`,
  'browser.mjs': "export * from 'diskgraph';",
};

for (const [name, source] of Object.entries({ tarball, git: `git+${pathToFileURL(resolve('.')).href}` })) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(folder, file), text);
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', source);
  assert.deepEqual(brokenLinks(join(folder, 'node_modules/diskgraph')), []);

  const diskgraph = (args) => run(folder, join(folder, 'node_modules/.bin/diskgraph'), ...args.split(' '));
  diskgraph('generate ring 2000 --out ring.csv');
  assert.equal(JSON.parse(diskgraph('diameter ring.csv --range 1 --threads 2 --json')).diameter, 1000);
  diskgraph('edges ring.csv --range 1 --out ring.graphml');
  assert.equal(JSON.parse(diskgraph('girth ring.graphml --json')).girth, 2000);
  for (const file of ['use.mjs', 'use.cjs']) assert.match(run(folder, process.execPath, file), /^\S*1\S* \S*899/);
  run(folder, tool('tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'types.mts', 'types.cts');

  const { metafile } = await build({
    absWorkingDir: folder,
    entryPoints: ['browser.mjs'],
    bundle: true,
    platform: 'browser',
    format: 'esm',
    write: false,
    metafile: true,
  });
  assert.deepEqual(
    Object.keys(metafile.inputs).filter(
      (path) => !/^(browser\.mjs|node_modules\/diskgraph\/dist\/(?!io\/|parallel\/))/.test(path),
    ),
    [],
  );

  for (const picture of ['ring.svg', 'ring.html']) diskgraph(`draw ring.csv --range 1 --out ${picture}`);
  assert.match(readFileSync(join(folder, 'ring.svg'), 'utf8'), /2,000 sites in 1 component/);
  if (hasBrowser()) {
    const browser = await launchBrowser();
    const page = await browser.newPage();
    await page.goto(pathToFileURL(join(folder, 'ring.html')).href);
    await page.waitForSelector('text=2,000 sites in 1 component').finally(() => browser.close());
  }
  console.log(
    `Installed from ${name}: the command, import, require, types, threads, the browser bundle, the page and the manual all work.`,
  );
}
