// Builds the Python package's wheel into python/dist/, offline. It is put together in a temporary folder, so that no stale
// engine is left in the checkout to shadow dist/.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { PYTHON } from './python.js';

/** These find their own files at run time, so they are copied and not bundled. Neither has a dependency. */
const COPIED = ['tinypool', 'node-sqlite3-wasm'];
/** The engine holds tables that were made from these. */
const DATA = ['epsg-index', 'world-atlas'];

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Writes the engine in the layout of the npm package, and returns the folders of the packages that were bundled. */
async function bundleEngine(root) {
  const { metafile } = await build({
    entryPoints: ['src/bridge/main.ts', 'src/parallel/worker.ts'],
    outdir: join(root, 'dist'),
    bundle: true,
    // What the source imports dynamically becomes a file that is loaded only when it is used.
    splitting: true,
    // The source finds the worker and the page relative to a folder of dist/.
    chunkNames: 'chunks/[name]-[hash]',
    external: COPIED,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    lineLimit: 200,
    metafile: true,
    // Bundled CommonJS packages require Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module';const require = requireFrom(import.meta.url);",
    },
  });
  writeFileSync(join(root, 'package.json'), JSON.stringify({ type: 'module', version: manifestOf('.').version }));
  for (const name of COPIED)
    cpSync(`node_modules/${name}`, join(root, 'node_modules', name), {
      recursive: true,
      filter: (path) => !/\.d\.ts$|README/.test(basename(path)),
    });
  await import('./build-page.js');
  for (const name of readdirSync('dist/page').filter((name) => name.endsWith('.html')))
    cpSync(`dist/page/${name}`, join(root, 'dist/page', name));
  return Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
}

function noticeOf(folder) {
  const { name, version, license, author } = manifestOf(folder);
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  const text = file
    ? readFileSync(join(folder, file), 'utf8').trim()
    : `By ${author.name ?? author}, under the ${license} licence. The package has no licence file.`;
  return `${'='.repeat(80)}\n${name} ${version}\n\n${text}\n`;
}

/** The first paragraph of a generated table's comment, which names the owners of its data. */
const sourcesOf = (path) =>
  readFileSync(path, 'utf8')
    .split('\n *\n')[0]
    .replace(/^\/\*\*\n| \* /g, '');

function fail(message) {
  console.error(message);
  process.exit(1);
}

if (spawnSync(PYTHON, ['-c', 'import build.__main__, setuptools, wheel']).status !== 0)
  fail(`${PYTHON} cannot build a wheel: install python3-build, python3-setuptools and python3-wheel, or set PYTHON.`);

const stage = mkdtempSync(join(tmpdir(), 'diskgraph-wheel-'));
process.on('exit', () => rmSync(stage, { recursive: true, force: true }));

cpSync('python/diskgraph', join(stage, 'diskgraph'), {
  recursive: true,
  filter: (path) => !['__pycache__', 'engine'].includes(basename(path)),
});
cpSync('python/pyproject.toml', join(stage, 'pyproject.toml'));
cpSync('LICENSE', join(stage, 'LICENSE'));
writeFileSync(join(stage, 'VERSION'), manifestOf('.').version);
const bundled = await bundleEngine(join(stage, 'diskgraph/engine'));
const packages = new Set([...bundled, ...[...COPIED, ...DATA].map((name) => `node_modules/${name}`)]);
writeFileSync(
  join(stage, 'LICENSE-THIRD-PARTY'),
  [
    'The engine holds code or data from these packages. The interactive page carries the licences of its own.\n',
    `${'='.repeat(80)}\nCoordinate systems\n\n${sourcesOf('src/formats/crs/code-table.ts')}\n`,
    ...[...packages].sort().map(noticeOf),
  ].join('\n'),
);

rmSync('python/dist', { recursive: true, force: true });
const built = spawnSync(PYTHON, ['-m', 'build', '--wheel', '--no-isolation', '--outdir', 'python/dist', stage], {
  encoding: 'utf8',
});
if (built.status !== 0) fail(built.stdout + built.stderr);
console.log(`Built python/dist/${readdirSync('python/dist')[0]}.`);
