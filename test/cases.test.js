// Small files as people hold them. A case has the command to run, and any of: some keys of the answer, the exit status, and a
// text that standard error says. With neither answer nor status, a warning and a refusal both do.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { MAIN } from './support/cli.js';

const cwd = new URL('fixtures/cases/', import.meta.url);
const cases = readFileSync(new URL('cases.jsonl', cwd), 'utf8').trim().split('\n');

it.each(cases.map((line) => JSON.parse(line)))('$run', ({ run, answer, says = '', status = answer && 0 }) => {
  const done = spawnSync(process.execPath, [MAIN, ...run.split(' '), '--json'], { cwd, encoding: 'utf8' });
  expect(status === undefined ? [0, 2] : [status], done.stderr).toContain(done.status);
  expect(done.stderr).toContain(says);
  if (answer) expect(JSON.parse(done.stdout)).toMatchObject(answer);
});
