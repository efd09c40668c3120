// Generates a sample and analyses it; or, given arguments, passes them to the command line.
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
  diskgraph('generate', 'uniform-20', '20000', '--out', 'sample/sites.csv');
  diskgraph('analyze', 'sample/sites.csv', '--range', '0.47');
  diskgraph('draw', 'sample/sites.csv', '--range', '0.47', '--out', 'sample/sites.html');
  console.log(`\nOpen ${pathToFileURL('sample/sites.html').href} to explore the sample.`);
}
