import { OptionError } from '../errors.js';
import { graphOf } from '../graphs/disk-graphs.js';
import { PolygonReader } from '../graphs/polygon-reader.js';
import { checkSphereRadius } from '../graphs/sites.js';
import { geometryOf } from '../formats/geometries.js';
import { labelOf, type Table } from '../formats/table.js';
import type { SiteColumnChoice } from './choose-columns.js';
import { collectSites, columnName } from './collect-sites.js';
import type { Dataset } from './dataset.js';
import { voiceDoubts } from './doubts/doubts.js';
import { flagsGiven, type ReadOptions } from './options.js';
import { describeRule } from './rule.js';
import { chooseUnits } from './site-units.js';

export async function readPolygons(
  table: Table,
  column: number,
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
  const { geo } = choice.position;
  const units = chooseUnits(table, choice, options);
  const reader = new PolygonReader(geo ? checkSphereRadius(units.sphereRadius) : null);
  const other = {
    index: column,
    label: labelOf(table, column),
    take: (cell: unknown): void => reader.add(geometryOf(cell)),
  };
  const collected = await collectSites(table, choice, options, { other });
  const { named } = collected;
  const graph = graphOf({ ...reader.geometry(), ...(named && { groups: named.groups }) });
  voiceDoubts({ table, choice, options, collected, units });
  const polygons = `polygons = ${columnName(table, column)}, in ${geo ? 'longitude and latitude' : 'plain x and y'}`;
  return {
    ...collected.rest,
    graph,
    unit: units.shown,
    columns: [polygons, ...collected.columns].join(', '),
    rule: describeRule(graph.geometry, ''),
  };
}
