import { OptionError } from '../errors.js';
import { graphOf } from '../graphs/disk-graphs.js';
import { PolygonReader } from '../graphs/polygon-reader.js';
import { checkSphereRadius } from '../graphs/sites.js';
import { geometryOf } from '../formats/geometries.js';
import { labelOf, type Table } from '../formats/table.js';
import { quoted } from '../words.js';
import type { SiteColumnChoice } from './choose-columns.js';
import { collectSites, columnName } from './collect-sites.js';
import type { Dataset } from './dataset.js';
import { voiceDoubts } from './doubts/doubts.js';
import { flagsGiven, type ReadOptions } from './options.js';
import { describeRule, describeSetting } from './rule.js';
import { chooseUnits } from './site-units.js';

export async function readPolygons(
  table: Table,
  column: number,
  choice: SiteColumnChoice,
  options: ReadOptions,
): Promise<Dataset> {
  const unfit = flagsGiven({ ...options, model: options.model === 'disk' ? undefined : options.model }, [
    'range',
    'radius',
    'diameter',
    'shape',
    'model',
  ]);
  if (unfit)
    throw new OptionError(
      `${unfit} cannot apply to polygons and lines, which are linked, both ways, when they meet: to link those within a distance, edge to edge, pass --gap D`,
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
  const geometry = reader.geometry(
    units.gap ?? 0,
    options.onWarning,
    (site) => `id ${quoted(collected.rest.ids.at(site))}`,
  );
  const graph = graphOf({ ...geometry, ...(named && { groups: named.groups }) });
  voiceDoubts({ table, choice, options, collected, units });
  const polygons = `shapes = ${columnName(table, column)}, in ${geo ? 'longitude and latitude' : 'plain x and y'}`;
  return {
    ...collected.rest,
    graph,
    unit: units.shown,
    columns: [polygons, ...collected.columns].join(', '),
    rule: options.positionsOnly
      ? `any two shapes, by their distance from edge to edge, ${describeSetting(graph.geometry, units.shown)}`
      : describeRule(graph.geometry, units.shown),
  };
}
