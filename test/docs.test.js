// Runs the examples in the README, in docs/ and in the TSDoc comments.
// In JavaScript, "expression; // value" is checked. A console block's output must match, and a sh block must succeed.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import * as dg from '../dist/index.js';
import * as node from '../dist/node.js';
import { MAIN, workspace } from './support/cli.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (path) => readFileSync(join(ROOT, path), 'utf8');
const blocksOf = (text) =>
  Array.from(text.matchAll(/^```(\w+)\n([^]*?)^```/gm), ([, language, code]) => ({ language, code }));

const { folder, path, write } = workspace();
mkdirSync(path('node_modules'));
symlinkSync(ROOT, path('node_modules/diskgraph'), 'junction');
symlinkSync(join(ROOT, 'examples'), path('examples'), 'junction');

function runScript(code) {
  const checked = code.replace(/^(.*); \/\/ (.*)$/gm, 'assert.deepEqual($1, $2);');
  const { status, stderr } = spawnSync(
    process.execPath,
    [write('example.mjs', `import assert from 'node:assert/strict';\n${checked}`)],
    { cwd: folder, encoding: 'utf8' },
  );
  expect(status, stderr).toBe(0);
}

function runShell(commands) {
  const { status, stdout, stderr } = spawnSync(
    'bash',
    ['-ec', `diskgraph() { "$0" "${MAIN}" "$@"; }\n${commands}`, process.execPath],
    { cwd: folder, encoding: 'utf8' },
  );
  expect(status, stderr).toBe(0);
  return stdout;
}

describe.each(PAGES)('%s', (page) => {
  const examples = blocksOf(textOf(page)).filter(({ language }) => ['js', 'sh', 'console'].includes(language));
  it.skipIf(process.platform === 'win32').each(examples)('example %# ($language)', ({ language, code }) => {
    if (language === 'js') runScript(code);
    else if (language === 'sh') runShell(code);
    else expect(runShell(code.match(/(?<=^\$ ).*/gm).join('\n'))).toBe(code.replace(/^\$ .*\n/gm, ''));
  });

  it('links only to files and headings that exist', () => {
    const broken = Array.from(textOf(page).matchAll(/\]\(([^):#]*)(?:#([\w-]+))?\)/g)).filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return (
        !existsSync(join(ROOT, target)) ||
        (anchor && !new RegExp(`^#+ ${anchor.replaceAll('-', ',?[ -]')}$`, 'im').test(textOf(target)))
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

it('the TSDoc examples give what they say', () => {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const examples = sources
    .flatMap((name) => blocksOf(textOf(`src/${name}`).replace(/^ \* ?/gm, '')))
    .filter(({ language }) => language === 'ts');
  expect(examples.length).toBeGreaterThan(25);
  write('towers.csv', 'id,lon,lat\nnorth,0,60\neast,1,60\nfar,0,61\n');
  const imports = `import { ${Object.keys(dg)} } from 'diskgraph';\nimport { ${Object.keys(node)} } from 'diskgraph/node';`;
  runScript(`${imports}\n${examples.map(({ code }) => `{\n${code}}`).join('\n')}`);
});

it.each([
  ['diskgraph', dg],
  ['node', node],
])('the reference has a heading for every export of %s', (page, entry) => {
  const text = textOf(`docs/reference/${page}.md`);
  expect(Object.keys(entry).filter((name) => !new RegExp(`^### ${name}\\b`, 'm').test(text))).toEqual([]);
});
