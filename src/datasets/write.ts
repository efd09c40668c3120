import { InputError, OptionError } from '../errors.js';
import { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import { siteAttributes } from '../graphs/graphology.js';
import type { Ids } from './ids.js';
import type { KeptColumn } from '../formats/kept-column.js';
import type { Output } from '../formats/write/output.js';
import { extensionOf } from '../words.js';
import { writeCsv } from '../formats/write/write-csv.js';
import { writeGraphml } from '../formats/write/write-graphml.js';
import { writeGeoJson, writeJson, writeJsonLines } from '../formats/write/write-json.js';

/** The sites that a table is about. There is no graph where they come from a saved oracle. */
export interface Subject {
  ids: Ids;
  graph?: Graph;
  kept?: KeptColumn[];
}

export type Writer = (output: Output) => Iterable<string>;

/** Names of formats that CSV would be mistaken for. Any other name gets CSV. */
const NOT_WRITTEN = /^(xlsx?|ods|parquet|shp|gpkg|kml|gml|gexf|xml|svg|png|pdf|html?|zip|col|graph|edges|mtx)$/;

/** Refuses a name that asks for a format in which no table is written. */
export function checkTableName(name: string): void {
  const extension = extensionOf(name);
  if (NOT_WRITTEN.test(extension))
    throw new OptionError(
      `--out: a table cannot be written as .${extension}: use .csv, .tsv, .json, .jsonl, .geojson or .graphml`,
    );
}

/** Refuses a name whose format has no place for the sites' columns in a table of links. */
export function checkKeepsBesideLinks(name: string): void {
  if (extensionOf(name) !== 'graphml')
    throw new OptionError(
      '--keep copies columns into a table of sites, and this is one of links: write .graphml, which has both',
    );
}

/** The writer that a file name asks for. It refuses at once what could not be written later. */
export function writerFor(name: string, subject: Subject): Writer {
  const write = formatFor(name, subject);
  const { kept = [] } = subject;
  return (output) => {
    if (kept.length > 0 && output.kind === 'links') checkKeepsBesideLinks(name);
    return write({ ...output, kept: keptBeside(kept, output.kind === 'sites' ? Object.keys(output.columns) : []) });
  };
}

/** Kept columns under names that are free: one named like a result gets _1. */
function keptBeside(kept: KeptColumn[], results: string[]): Output['kept'] {
  const taken = new Set(['id', ...results]);
  return kept.map((column) => {
    let name = column.name;
    for (let count = 1; taken.has(name); count++) name = `${column.name}_${count}`;
    taken.add(name);
    return { name, column };
  });
}

function formatFor(name: string, { ids, graph }: Subject): Writer {
  const extension = extensionOf(name);
  switch (extension) {
    case 'json':
      return (output) => writeJson(output, ids);
    case 'jsonl':
    case 'ndjson':
      return (output) => writeJsonLines(output, ids);
    case 'geojson':
      if (!(graph instanceof GeometricGraph))
        throw new OptionError('--out: GeoJSON needs coordinates, and there are none here: write CSV, JSON or GraphML');
      return (output) => writeGeoJson(output, ids, graph.geometry);
    case 'graphml':
      if (ids.duplicate()) throw new InputError(`GraphML names sites by id, but ${ids.duplicate()}`);
      return (output) => writeGraphml(output, ids, graph ? siteAttributes(graph) : {}, graph?.directed ?? false);
    default:
      checkTableName(name);
      return (output) => writeCsv(output, ids, extension === 'tsv' ? '\t' : ',');
  }
}
