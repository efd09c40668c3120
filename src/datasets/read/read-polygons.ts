/** Builds a graph of polygons and lines from a table's geometry column. */
import { InputError, OptionError } from '../../base/errors.js';
import { quoted } from '../../base/words.js';
import type { ToDegrees } from '../../formats/crs/to-degrees.js';
import { EARTH_RADIUS } from '../../geometry/sphere.js';
import type { Table } from '../../formats/table/table.js';
import type { GeometricGraph } from '../../graphs/geometric-graph.js';
import { PolygonReader } from '../../graphs/input/polygon-reader.js';
import { checkSphereRadius } from '../../graphs/input/sites.js';
import { graphOf } from '../../graphs/shape-graph.js';
import { countLinks } from '../../neighbours/links.js';
import type { Polygons } from '../../shapes/polygons/polygons.js';
import type { SiteColumnChoice } from '../columns/choose-columns.js';
import { type Collected, collectSites, columnName, geometryCells } from '../columns/collect-sites.js';
import { choosesNoSize } from '../columns/find-columns.js';
import { chooseMeasurement, describeSystem, type Measurement, offMapError, placesOf } from '../columns/measurement.js';
import type { Dataset } from '../dataset.js';
import { warnOfDoubts } from '../doubts/doubts.js';
import { flagsGiven, type ReadOptions } from '../options.js';
import { describeRule, describeSetting } from '../rule.js';
import { ShapeUnprojector } from './unproject-shapes.js';

/**
 * Unprojecting bends straight edges, so they are subdivided. The error allowed is this fraction of the gap, or of
 * `LEAST_GAP` metres if that is more.
 */
const EDGE_TOLERANCE = 1e-4;
const LEAST_GAP = 1;

/** A warning is due if edges may be off by more than this fraction of the gap, and that could change the links. */
const NOTICEABLE = 1e-3;

/** The graph on the sphere, of shapes that were read in other coordinates than degrees. */
function unprojectedGraph(
  onMap: GeometricGraph,
  restrictions: Collected['restrictions'],
  toDegrees: ToDegrees,
  measurement: Measurement,
  { positionsOnly, ownDistances, unlinked, onWarning }: ReadOptions,
  nameOf: (site: number) => string,
): GeometricGraph {
  const { gap = 0, sphereRadius, base } = measurement.units;
  const radius = checkSphereRadius(sphereRadius);
  const leastGap = base === 'm' ? LEAST_GAP : (LEAST_GAP * radius) / EARTH_RADIUS;
  const offMap = (x: number, y: number): Error => offMapError(measurement, x, y);
  const tolerance = (EDGE_TOLERANCE * Math.max(gap, leastGap)) / radius;
  const unprojector = new ShapeUnprojector(onMap.geometry.polygons as Polygons, toDegrees, offMap, tolerance);
  const reader = new PolygonReader(radius);
  for (let site = 0; site < onMap.size; site++) {
    try {
      reader.add(unprojector.geometryOf(site));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${nameOf(site)}: ${error.problem}`) : error;
    }
  }
  const { geometry, shapes } = reader.finish(gap, undefined, nameOf);
  const graph = graphOf({ ...geometry, ...restrictions }, shapes);
  // Each of two edges may stray.
  const error = Number((2.5 * unprojector.tolerance * radius).toPrecision(2));
  // A vertex that lay on another shape's edge may now be only near it. Then that is near enough to touch.
  if (gap === 0 && !positionsOnly && !unlinked && countLinks(graph) !== countLinks(onMap))
    return graph.relinked({ gap: error });
  const linksAt = (other: number): number => countLinks(graph.relinked({ gap: Math.max(0, other) }));
  const isInDoubt =
    positionsOnly || ownDistances || unlinked
      ? error > leastGap
      : error > NOTICEABLE * Math.max(gap, leastGap) && gap > 0 && linksAt(gap - error) !== linksAt(gap + error);
  if (isInDoubt)
    onWarning?.(
      `the edges are so long that gaps on the ground are right only to ${error} ${base}: read fewer shapes, as with --where, or measure on the map, with --planar and no --ground`,
    );
  return graph;
}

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
  const spatial = flagsGiven(options, ['z', 'box', 'periodic']);
  if (spatial)
    throw new OptionError(`${spatial} cannot apply to polygons, which are tested in the open plane or on the sphere`);
  const measurement = await chooseMeasurement(table, choice, options);
  const { geo, toDegrees, projection, units } = measurement;
  const reader = new PolygonReader(geo && !toDegrees ? checkSphereRadius(units.sphereRadius) : null);
  const other = geometryCells(table, column, options, (shape) => reader.add(shape));
  const collected = await collectSites(table, choice, options, { other });
  const { restrictions } = collected;
  const nameOf = (site: number): string => `id ${quoted(collected.rest.ids.at(site))}`;
  const { geometry, shapes } = reader.finish(units.gap ?? 0, options.onWarning, nameOf);
  const outlines = geometry.polygons as Polygons;
  const asRead = graphOf({ ...geometry, ...restrictions }, shapes);
  const graph = toDegrees ? unprojectedGraph(asRead, restrictions, toDegrees, measurement, options, nameOf) : asRead;
  const places = placesOf(measurement, { x: geometry.x, y: geometry.y, geometries: other.geometries });
  warnOfDoubts({ table, choice, options, collected, units, measurement, places, vertices: outlines });
  const polygons = `shapes = ${columnName(table, column)}, in ${choice.position.geo ? 'longitude and latitude' : 'plain x and y'}`;
  return {
    ...collected.rest,
    graph,
    places,
    outlines: toDegrees && outlines,
    ground: options.ground && projection ? { projString: projection.projString } : undefined,
    system: describeSystem(measurement),
    unit: units.shown,
    columns: [polygons, ...collected.columns].join(', '),
    rule: options.positionsOnly
      ? `any two shapes, by their distance from edge to edge, ${describeSetting(graph.geometry, units.shown)}`
      : describeRule(graph.geometry, units.shown),
  };
}
