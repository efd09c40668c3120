import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { readDataset } from '../../dist/datasets/read/read.js';
import { openContent } from '../../dist/formats/registry.js';
import { Source } from '../../dist/formats/bytes/source.js';
import { DiskGraphError } from '../../dist/index.js';

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

/** A file's header and all its rows, as its reader gives them. The bytes come a few at a time. */
export async function cellsOf(bytes, options = {}) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / 37) }, (_, i) => bytes.subarray(37 * i, 37 * i + 37));
  const { format, header, width, read } = await openContent(new Source(chunks), '', options, []);
  const all = Array.from({ length: width }, (_, i) => i);
  const rows = [];
  const add = (cells) => rows.push(all.map((i) => cells[i] ?? null));
  await read({ wantedIndices: () => all, wantedNumbers: [], wantedTexts: [], add });
  return { format, header, rows };
}

export const datasetOf = (bytes, options) => readDataset(new Source([bytes]), { range: 1, ...options });

/** Cut off, the file is refused; with a byte changed, it is read or refused; and no other error comes out. */
export async function expectClearErrors(bytes) {
  for (let at = 8; at < bytes.length; at += 3) {
    await expect(datasetOf(bytes.subarray(0, at))).rejects.toBeInstanceOf(DiskGraphError);
    const changed = Uint8Array.from(bytes);
    changed[at] ^= 1 << (at % 8);
    await datasetOf(changed).catch((error) =>
      expect(error, `byte ${at}: ${error.stack}`).toBeInstanceOf(DiskGraphError),
    );
  }
}
