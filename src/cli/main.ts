import { discardUnfinishedFiles } from '../datasets/write-file.js';
import { readOwnFile } from './package-files.js';
import { run } from './program.js';

const { version } = JSON.parse(readOwnFile('package.json')) as { version: string };

process.on('exit', discardUnfinishedFiles);

void run(process.argv.slice(2), version).then((status) => (process.exitCode = status));
