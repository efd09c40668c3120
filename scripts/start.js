// Analyses and draws the sample in examples/; or, given arguments, passes them to the command line.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

function diskgraph(...args) {
  console.error(`\n$ diskgraph ${args.join(' ')}`);
  const { status } = spawnSync(process.execPath, ['dist/cli/main.cjs', ...args], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (process.argv.length > 2) diskgraph(...process.argv.slice(2));
else {
  mkdirSync('sample', { recursive: true });
  const harbours = ['examples/harbours.csv', '--id', 'name', '--range', '165km'];
  diskgraph('analyze', ...harbours);
  diskgraph('draw', ...harbours, '--out', 'sample/harbours.html');
  console.log(`\nOpen ${pathToFileURL('sample/harbours.html').href} to explore the sample.`);
}
