import { OptionError } from '../errors.js';
import { graphOf } from '../graphs/disk-graphs.js';
import { PolygonReader } from '../graphs/polygon-reader.js';
import { checkSphereRadius } from '../graphs/sites.js';
import type { Dataset } from './dataset.js';
import { geometryOf } from '../formats/geometries.js';
import { flagsGiven, type ReadOptions } from './options.js';
import { columnName, idsOf, sphereRadiusOf, wantedTexts } from './read-sites.js';
import type { SiteColumnChoice } from './choose-columns.js';
import { groupsOf } from './groups.js';
import { describeRule } from './rule.js';
import { Collector } from '../formats/collector.js';
import { labelOf, type Table } from '../formats/table.js';

export async function readPolygons(
  table: Table,
  column: number,
  geo: boolean,
  choice: SiteColumnChoice,
  options: ReadOptions,
): Promise<Dataset> {
  const unfit = flagsGiven({ ...options, model: options.model === 'disk' ? undefined : options.model }, [
    'range',
    'gap',
    'radius',
    'diameter',
    'shape',
    'model',
  ]);
  if (unfit)
    throw new OptionError(
      `${unfit} cannot apply to polygons, which are linked, both ways, when they meet: to link nearby ones, buffer them first`,
    );
  const spatial = flagsGiven(options, ['z', 'box']);
  if (spatial)
    throw new OptionError(`${spatial} cannot apply to polygons, which are tested in the open plane or on the sphere`);
  const reader = new PolygonReader(geo ? checkSphereRadius(sphereRadiusOf(options)) : null);
  const other = {
    index: column,
    label: labelOf(table, column),
    take: (cell: unknown): void => reader.add(geometryOf(cell)),
  };
  const collector = await new Collector(table, { texts: wantedTexts(table, choice), other }, options).collect();
  const ids = idsOf(collector, choice);
  const named = groupsOf(collector.texts.slice(choice.id === null ? 0 : 1));
  const graph = graphOf({ ...reader.geometry(), ...(named && { groups: named.groups }) });
  return {
    graph,
    ids,
    groupNames: named?.names,
    unit: geo ? 'm' : '',
    format: table.format,
    columns: `polygons = ${columnName(table, column)}, in ${geo ? 'longitude and latitude' : 'plain x and y'}, id = ${columnName(table, choice.id)}`,
    rule: describeRule(graph.geometry, ''),
    skippedRows: collector.skipped.toArray(),
  };
}
