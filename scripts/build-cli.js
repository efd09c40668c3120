// Bundles the command line into one script, which starts far faster than a hundred ES modules; see src/cli/launch.cjs.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const { outputFiles } = await build({
  entryPoints: ['src/cli/main.ts'],
  bundle: true,
  write: false,
  // Every run needs commander, so it goes in. These load only when they are used.
  external: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies),
  platform: 'node',
  target: 'node20',
  plugins: [
    // The coastlines stay in the library's own file, which is read only to draw.
    {
      name: 'land-apart',
      setup(plugin) {
        plugin.onResolve({ filter: /\/land-data\.js$/ }, () => ({ path: '../draw/map/land-data.js', external: true }));
      },
    },
    // So do the definitions of projections.
    {
      name: 'projections-apart',
      setup(plugin) {
        const path = '../formats/crs/projection-table.js';
        plugin.onResolve({ filter: /\/projection-table\.js$/ }, () => ({ path, external: true }));
      },
    },
    // commander loads this for a feature that we do not use, and it is slow to load.
    {
      name: 'no-child-process',
      setup(plugin) {
        plugin.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
          importer.includes('commander') ? { path, namespace: 'unused' } : undefined,
        );
        plugin.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
      },
    },
  ],
  minifyWhitespace: true,
  lineLimit: 200,
  supported: { 'dynamic-import': false },
  define: { 'import.meta': 'importMeta' },
  banner: { js: "(function (require, importMeta) {\n'use strict';" },
  footer: { js: `})\n/* commander\n${readFileSync('node_modules/commander/LICENSE', 'utf8')}*/` },
});

rmSync('dist/cli', { recursive: true, force: true });
mkdirSync('dist/cli');
// esbuild escapes everything beyond ASCII except in regular expressions.
writeFileSync(
  'dist/cli/bundle.js',
  outputFiles[0].text.replace(/[\u0080-\uffff]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`),
);
// The thread that draws the progress line has a small script of its own.
await build({
  entryPoints: ['src/cli/progress/painter.ts'],
  outfile: 'dist/cli/painter.cjs',
  bundle: true,
  platform: 'node',
  target: 'node20',
});
copyFileSync('src/cli/launch.cjs', 'dist/cli/main.cjs');
chmodSync('dist/cli/main.cjs', 0o755);

// V8 compiles a function when it is first called, so the cache is taken after a real run.
const warmUp = `
  process.argv = ['node', 'diskgraph', 'analyze', '-', '--range', '1.5'];
  process.execArgv = [];
  const { script, cache } = require('./dist/cli/main.cjs');
  process.on('exit', () => require('node:fs').writeFileSync(cache, script.createCachedData()));`;
const input = `id,x,y\n${Array.from({ length: 40 }, (_, i) => `${i},${(i * 0.7) % 9},${i % 3}\n`).join('')}`;
execFileSync(process.execPath, ['--input-type=commonjs', '--eval', warmUp], { input });
