import { basename } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** These start first, so that no core is left to finish one alone. A fresh checkout has no timings to sort by. */
const LONGEST = [
  'distances',
  'page-work',
  'page',
  'cli',
  'steps',
  'threads',
  'eccentricity-methods',
  'conformance',
  'crowded',
  'fallbacks',
  'reach',
];

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => LONGEST.toReversed().indexOf(basename(moduleId, '.test.js'));
    return (await super.sort(files)).sort((a, b) => rank(b) - rank(a));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    maxWorkers: '100%',
    silent: 'passed-only',
    sequence: { sequencer: LongestFirst },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Files share a worker's modules and compiled code, so a test must undo what it patches.
    isolate: false,
    // Node reads these certificates whenever it starts, which is much of a short command's time. No test uses TLS.
    env: { NODE_EXTRA_CA_CERTS: '' },
    // Node loads these untransformed: the built package, as for users, and the brute forces, which run faster so.
    server: { deps: { external: [/\/dist\//, /\/test\/support\//] } },
  },
});
