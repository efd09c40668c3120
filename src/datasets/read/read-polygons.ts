/** Builds a graph of polygons and lines from a table's geometry column. */
import { OptionError } from '../../base/errors.js';
import { quoted } from '../../base/words.js';
import { geometryInDegrees } from '../../formats/crs/to-degrees.js';
import type { Table } from '../../formats/table/table.js';
import { PolygonReader } from '../../graphs/input/polygon-reader.js';
import { checkSphereRadius } from '../../graphs/input/sites.js';
import { graphOf } from '../../graphs/shape-graph.js';
import type { SiteColumnChoice } from '../columns/choose-columns.js';
import { collectSites, columnName, geometryCells } from '../columns/collect-sites.js';
import { choosesNoSize } from '../columns/find-columns.js';
import { chooseMeasurement, describeSystem, placesOf } from '../columns/measurement.js';
import type { Dataset } from '../dataset.js';
import { warnOfDoubts } from '../doubts/doubts.js';
import { flagsGiven, type ReadOptions } from '../options.js';
import { describeRule, describeSetting } from '../rule.js';

/**
 * Unprojecting bends straight edges, so they are subdivided. The error allowed is this fraction of the gap, or of
 * `LEAST_GAP` metres if that is more.
 */
const EDGE_TOLERANCE = 1e-4;
const LEAST_GAP = 1;

export async function readPolygons(
  table: Table,
  column: number,
  choice: SiteColumnChoice,
  options: ReadOptions,
): Promise<Dataset> {
  const sizes = choosesNoSize(table, options) ? { radius: undefined, diameter: undefined } : {};
  const unfit = flagsGiven({ ...options, ...sizes, model: options.model === 'disk' ? undefined : options.model }, [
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
  const measurement = chooseMeasurement(table, choice, options);
  const { geo, toDegrees, units } = measurement;
  const reader = new PolygonReader(geo ? checkSphereRadius(units.sphereRadius) : null);
  const step = toDegrees?.step(EDGE_TOLERANCE * Math.max(units.gap ?? 0, LEAST_GAP)) ?? Infinity;
  const other = geometryCells(table, column, options, (shape) =>
    reader.add(toDegrees ? geometryInDegrees(shape, toDegrees, step) : shape),
  );
  const collected = await collectSites(table, choice, options, { other });
  const { named } = collected;
  const { geometry, shapes } = reader.finish(
    units.gap ?? 0,
    options.onWarning,
    (site) => `id ${quoted(collected.rest.ids.at(site))}`,
  );
  const graph = graphOf({ ...geometry, ...(named && { groups: named.groups }) }, shapes);
  const [x, y] = toDegrees ? [geometry.x.map(toDegrees.x), geometry.y.map(toDegrees.y)] : [geometry.x, geometry.y];
  const places = placesOf(measurement, { x, y, geometries: other.geometries });
  warnOfDoubts({ table, choice, options, collected, units, measurement, places });
  const polygons = `shapes = ${columnName(table, column)}, in ${choice.position.geo ? 'longitude and latitude' : 'plain x and y'}`;
  return {
    ...collected.rest,
    graph,
    places,
    system: describeSystem(measurement),
    unit: units.shown,
    columns: [polygons, ...collected.columns].join(', '),
    rule: options.positionsOnly
      ? `any two shapes, by their distance from edge to edge, ${describeSetting(graph.geometry, units.shown)}`
      : describeRule(graph.geometry, units.shown),
  };
}
