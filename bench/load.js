// Loads one file in a fresh process: node load.js ROOT FILE OPTIONS
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { peakBytes } from './peak.js';

const [root, path, options] = process.argv.slice(2);
const { readGraph } = await import(pathToFileURL(join(root, 'dist/node.js')));
const start = performance.now();
const { graph } = await readGraph(path, JSON.parse(options));
console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, bytes: peakBytes(), sites: graph.size }));
