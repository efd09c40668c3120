// The rules of docs/architecture.md that the linter cannot check.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, it } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
const sources = new Map(
  readdirSync(`${root}src`, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => [name.replaceAll('\\', '/'), readFileSync(`${root}src/${name}`, 'utf8')]),
);

it('no file imports itself by way of others, not even for types', () => {
  const done = new Set();
  const visit = (name, path) => {
    if (path.includes(name))
      expect.fail(`a circle of imports: ${[...path.slice(path.indexOf(name)), name].join(', ')}`);
    if (done.has(name)) return;
    for (const [, target] of sources.get(name).matchAll(/(?:from |import\()'(\.[^']*)\.js'/g))
      visit(`${posix.join(posix.dirname(name), target)}.ts`, [...path, name]);
    done.add(name);
  };
  for (const name of sources.keys()) visit(name, []);
  expect(done.size).toBe(sources.size);
});

it('nothing asks what class a graph or an index is, but the check of an argument', () => {
  const asking = [...sources].filter(([, text]) => /instanceof \w*(Graph|Index|Neighbourhood)\b/.test(text));
  expect(asking.map(([name]) => name)).toEqual(['graphs/graph.ts']);
});

it('a bundle of diskGraph and components is at most 38 kB gzipped, and has no code for polygons', async () => {
  const { outputFiles, metafile } = await build({
    stdin: { contents: "export { components, diskGraph } from './dist/index.js';", resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const { inputs } = Object.values(metafile.outputs)[0];
  expect(Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0 && path.includes('/shapes/'))).toEqual([]);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThanOrEqual(38_000);
});
