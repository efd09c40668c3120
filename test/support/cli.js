import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.cjs', import.meta.url));

/** A folder that goes when the test file is done, and the command line run in it. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), 'diskgraph-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const run = (args, input) =>
    spawnSync(process.execPath, [MAIN, ...args.split(' ').filter(Boolean)], {
      cwd: folder,
      input,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
  return {
    folder,
    path,
    run,
    write: (name, content) => (writeFileSync(path(name), content), path(name)),
    read: (name) => readFileSync(path(name), 'utf8'),
    /** Expects an answer, whose `warnings` are those on standard error; returns the rest of it. */
    json(args, input) {
      const { status, stdout, stderr } = run(`${args} --json`, input);
      expect(status, stderr).toBe(0);
      const { warnings, ...answer } = JSON.parse(stdout);
      expect(warnings.map((text) => `warning: ${text}\n`).join('')).toBe(stderr);
      return answer;
    },
    /** Expects exit status 2, no output and no stack trace; returns the message. */
    refusal(args, input) {
      const { status, stdout, stderr } = run(args, input);
      expect([status, stdout], stderr).toEqual([2, '']);
      expect(stderr).not.toMatch(/\n\s+at /);
      return stderr;
    },
  };
}
