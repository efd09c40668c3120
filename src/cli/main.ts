import { discardUnfinishedFiles } from '../datasets/files/write-file.js';
import { readOwnFile } from './home.js';
import { run } from './program.js';

const { version } = JSON.parse(readOwnFile('package.json')) as { version: string };

process.on('exit', discardUnfinishedFiles);

void run(process.argv.slice(2), version).then((status) => (process.exitCode = status));
