/** The entry point of the command line. The build bundles it into one script, which launch.cjs starts. */
import { discardUnfinishedFiles } from '../datasets/files/write-file.js';
import { readPackageFile } from './package-files.js';
import { run } from './program.js';

const { version } = JSON.parse(readPackageFile('package.json')) as { version: string };

process.on('exit', discardUnfinishedFiles);

void run(process.argv.slice(2), version).then((status) => (process.exitCode = status));
