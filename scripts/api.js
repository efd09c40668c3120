// Compares the built package with the reports in api/: its two entry points, and the command line's flags.
// With --update, it rewrites them. A line may be added to a report, but what a release offered must stay.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const update = process.argv.includes('--update');
const changed = [];
for (const folder of ['api', 'temp']) mkdirSync(folder, { recursive: true });

for (const entry of ['index', 'node']) {
  const configObject = ExtractorConfig.loadFile('api-extractor.json');
  configObject.mainEntryPointFilePath = resolve(`dist/${entry}.d.ts`);
  configObject.apiReport.reportFileName = entry;
  const config = ExtractorConfig.prepare({
    configObject,
    configObjectFullPath: resolve('api-extractor.json'),
    packageJsonFullPath: resolve('package.json'),
    projectFolderLookupToken: resolve('.'),
  });
  const messageCallback = (message) => (message.handled = message.logLevel === 'info');
  if (!Extractor.invoke(config, { localBuild: update, messageCallback }).succeeded) changed.push(`api/${entry}.api.md`);
}

const help = (...args) =>
  execFileSync(process.execPath, ['dist/cli/main.cjs', ...args, '--help'], { encoding: 'utf8' });
const commands = Array.from(help().matchAll(/^ {2}(?!help )([a-z][a-z-]*) {2}/gm), ([, name]) => name).sort();
// A command that has no --help-all answers the --help that follows it.
const flags = commands
  .map(
    (name) =>
      `${name}: ${[...help(name, '--help-all').matchAll(/^ {2}(--[a-z-]+)/gm)]
        .map(([, flag]) => flag)
        .sort()
        .join(' ')}\n`,
  )
  .join('');
if (update) writeFileSync('api/flags.txt', flags);
else if (readFileSync('api/flags.txt', 'utf8') !== flags) changed.push('api/flags.txt');

if (changed.length > 0) {
  console.error(
    `The public interface has the errors above, or differs from ${changed.join(' and ')}. If a change is meant, and breaks no program, run "npm run api -- --update".`,
  );
  process.exit(1);
}
console.log('The public interface matches api/.');
