import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { SharedLine } from '../src/cli/progress/shared-line.ts';
import { prefetched } from '../src/cli/output/files.ts';
import { MAIN, workspace } from './support/cli.js';

const { folder, run } = workspace();
const { folder: empty } = workspace();
const ERASE = '\r\x1b[K';

describe('the progress line', () => {
  function sharedLines() {
    const screen = [];
    const main = new SharedLine((text) => screen.push(text));
    return { screen, main, painter: new SharedLine((text) => screen.push(text), main.memory) };
  }

  it('has a clock, and fits the terminal', () => {
    const { screen, main, painter } = sharedLines();
    main.post('Reading: 40% of 12 MB');
    painter.draw(65.9, 19);
    expect(screen[0].split('\x1b')[0]).toBe('\r1:05  Reading: 40%');
  });

  it('is erased before a message, and only if it was drawn', () => {
    const { screen, main, painter } = sharedLines();
    main.post('Reading');
    main.erase(() => screen.push('first'));
    painter.draw(1, 80);
    main.erase(() => screen.push('second'));
    main.post('');
    painter.draw(2, 80);
    main.erase();
    expect(screen).toEqual(['first', expect.stringContaining('Reading'), ERASE, 'second']);
  });

  it('is not printed where standard error is no terminal', () => {
    expect(run('generate towns 30000 --out towns.csv').stderr).toMatch(/^Generated[ -~]*\n$/);
    expect(run('components towns.csv --range 0.01 --out parts.csv').stderr).toBe('');
  });
});

it('makes the start of a file before it is opened, and loses none of it', () => {
  let made = 0;
  function* chunks() {
    while (made < 100) yield String(made++).padEnd(4096);
  }
  const content = prefetched(chunks());
  expect(made).toBe(16);
  expect(Array.from(content, Number)).toEqual(Array.from({ length: 100 }, (_, i) => i));
});

it.skipIf(process.platform === 'win32')('ends by the signal on Ctrl-C while writing, and leaves nothing', async () => {
  const child = spawn(process.execPath, [MAIN, 'generate', 'towns', '5000000', '--out', 'a.csv'], { cwd: empty });
  const closed = once(child, 'close');
  const sizeOf = (name) => statSync(`${empty}/${name}`, { throwIfNoEntry: false })?.size;
  while (child.exitCode === null && !readdirSync(empty).some(sizeOf)) await sleep(10);
  child.kill('SIGINT');
  expect([(await closed)[1], readdirSync(empty)]).toEqual(['SIGINT', []]);
});

// The input is held open until the line is seen, so the job lasts as long as the test needs.
const ON_A_TERMINAL = `
import os, pty, subprocess, sys
screen, terminal = pty.openpty()
child = subprocess.Popen(sys.argv[1:], stdin=subprocess.PIPE, stdout=terminal, stderr=terminal)
os.close(terminal)
child.stdin.write(b'x,y,z\\n' + b''.join(b'%d,0.000000000,%d\\n' % (i, i % 7) for i in range(20000)))
child.stdin.flush()
seen = b''
while b'Reading' not in seen: seen += os.read(screen, 4096)
child.stdin.close()
try:
    while more := os.read(screen, 4096): seen += more
except OSError: pass
sys.stdout.buffer.write(seen)
sys.exit(child.wait())`;
const hasPty = spawnSync('python3', ['-c', 'import pty']).status === 0;

it.skipIf(!hasPty)('shows progress on a terminal, apart from warnings and the answer', () => {
  const args = ['-c', ON_A_TERMINAL, process.execPath, MAIN, 'components', '-', '--range', '1', '--json'];
  const env = { ...process.env, TERM: 'xterm' };
  const { status, stdout } = spawnSync('python3', args, { cwd: folder, env, encoding: 'utf8', timeout: 60_000 });
  expect(status).toBe(0);
  const lines = stdout.split('\r\n').map((line) => line.split(ERASE).at(-1));
  expect(lines).toEqual([expect.stringMatching(/^warning: /), expect.stringMatching(/^\{"count":1,.*\}$/), '']);
});

it('lists the commands in the same order in the help and in the manual', () => {
  const names = (text, pattern) => Array.from(text.matchAll(pattern), ([, name]) => name);
  const manual = readFileSync(new URL('../docs/cli.md', import.meta.url), 'utf8');
  const table = manual.split('\n## ').find((section) => section.startsWith('Commands'));
  expect([...new Set(names(table, /^\| \[?`([a-z-]+)/gm))]).toEqual(
    names(run('--help').stdout, /^ {2}(?!help )([a-z][a-z-]*) {2}/gm),
  );
});
