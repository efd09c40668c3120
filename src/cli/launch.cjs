#!/usr/bin/env node
// Starts the bundled command line from V8's compiled code, which the build saves beside it. Compiling is a
// third of our share of a small file's time. On another engine there is no such cache, and V8 compiles as usual.
'use strict';
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const [filename, cache] = [
  `${__dirname}/bundle.js`,
  `${__dirname}/${process.platform}-${process.arch}-${process.versions.v8}.cache`,
];
const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
script.runInThisContext()(require, { url: require('node:url').pathToFileURL(filename).href });

module.exports = { script, cache };
