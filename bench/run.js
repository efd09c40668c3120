// npm run bench -- [SECTION[:PART] ...] [--quick] [--plot]
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cpus, totalmem } from 'node:os';
import { here, misses, peerVersion, quick } from './harness.js';

const sections = readdirSync(here('sections')).map((name) => name.replace('.js', ''));
const asked = process.argv.slice(2).filter((word) => word !== '--quick' && word !== '--plot');
if (asked.some((name) => !sections.includes(name.split(':')[0]))) {
  console.error(`usage: npm run bench -- [SECTION[:PART] ...] [--quick] [--plot]\nsections: ${sections.join(', ')}`);
  process.exit(2);
}

// A section is one function, or a table of parts.
const chosen = [];
for (const word of asked.length > 0 ? asked : sections) {
  const [name, part] = word.split(':');
  const { default: whole, PARTS = {} } = await import(`./sections/${name}.js`);
  if (part !== undefined && !Object.hasOwn(PARTS, part)) {
    console.error(`${name} has no part "${part}". Its parts: ${Object.keys(PARTS).join(', ') || 'none'}`);
    process.exit(2);
  }
  chosen.push(...(part ? [PARTS[part]] : whole ? [whole] : Object.values(PARTS)));
}

const { packages } = createRequire(import.meta.url)('../package-lock.json');
const peers = [
  ...['numpy', 'scipy', 'igraph', 'networkx', 'shapely', 'sklearn']
    .filter(peerVersion)
    .map((name) => `${name} ${peerVersion(name)}`),
  ...['flatbush', 'kdbush'].map((name) => `${name} ${packages[`node_modules/${name}`].version}`),
];
console.log(
  `Machine: ${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}.`,
);
console.log(
  `Peers: ${peers.join(', ')}.${quick ? '\nQuick run: every size is a tenth of what the headings say, and no target is checked.' : ''}`,
);

for (const run of chosen) await run();
if (!quick)
  console.log(
    misses.length === 0
      ? '\nEvery target that was measured is met.'
      : `\nTargets missed:\n${misses.map((miss) => `- ${miss}`).join('\n')}`,
  );
