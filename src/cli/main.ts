import { discardUnfinishedFiles } from '../io/files.js';
import { readOwnFile } from './home.js';
import { run } from './program.js';

const { version } = JSON.parse(readOwnFile('package.json')) as { version: string };

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.stderr.write(`error: cannot write to standard output (${error.code})\n`);
  process.exit(error.code === 'EPIPE' ? 0 : 2);
});
process.stderr.on('error', () => undefined);
process.on('exit', discardUnfinishedFiles);

void run(process.argv.slice(2), version).then((status) => (process.exitCode = status));
