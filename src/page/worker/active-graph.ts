/** The graph of the active sites, which are those that are switched on and belong to the group that is shown. */
import { gatherInts, identity } from '../../base/arrays.js';
import { formatCount, plural, printable } from '../../base/words.js';
import type { Ids } from '../../datasets/ids.js';
import { pickSites } from '../../draw/groups.js';
import type { PageData } from '../../draw/page-data.js';
import { requestAmong } from '../../draw/scene/around.js';
import { type ComponentSummary, summarizeShown } from '../../draw/scene/captions.js';
import type { Colouring } from '../../draw/scene/colouring.js';
import { type LinkSample, linksInView } from '../../draw/scene/link-sample.js';
import type { OverlayRequest } from '../../draw/scene/overlay-request.js';
import { type Overlay, overlayOf } from '../../draw/scene/overlay.js';
import type { GeometricGraph } from '../../graphs/geometric-graph.js';
import type { Geometry } from '../../graphs/geometry.js';
import { graphOf } from '../../graphs/shape-graph.js';
import type { ProgressOptions } from '../../rounds/work.js';
import type { ShapePairs } from '../../shapes/shape-pairs.js';
import { geometryOf, type Scenario, switchedOff } from '../state/scenario.js';

const OFF_COLOUR = '#d4d4d4';

/**
 * `graph` numbers the active sites from 0. The methods take and return the page's site numbers, which cover all sites.
 */
export class ActiveGraph {
  /** Every site, whether active or not. */
  readonly whole: Geometry;
  readonly graph: GeometricGraph;
  /** The page's number for each site of the graph. */
  readonly sites: Int32Array;
  /** The graph's number for each site of the page, or -1. */
  readonly placeOf: Int32Array;
  /** The sites of the shown groups that are switched off. */
  private readonly off: number[];

  /** @param shapes - Those of an earlier graph, whose trees over the polygons are then not built again. */
  constructor(
    base: Geometry,
    readonly scenario: Scenario,
    shapes?: ShapePairs,
  ) {
    const whole = (this.whole = geometryOf(base, scenario));
    const isShown = (site: number): boolean => scenario.group === undefined || whole.groups?.[site] === scenario.group;
    this.off = switchedOff(scenario.edits).filter(isShown);
    const placeOf = (this.placeOf = identity(whole.x.length));
    if (this.off.length === 0 && scenario.group === undefined) {
      [this.sites, this.graph] = [placeOf, graphOf(whole, shapes)];
      return;
    }
    for (const site of this.off) placeOf[site] = -1;
    const sites = new Int32Array(placeOf.length);
    let count = 0;
    for (let site = 0; site < placeOf.length; site++) {
      if (placeOf[site] >= 0 && isShown(site)) {
        sites[count] = site;
        placeOf[site] = count++;
      } else placeOf[site] = -1;
    }
    this.sites = sites.subarray(0, count);
    this.graph = graphOf(pickSites(whole, this.sites));
  }

  summary({ name, groupNames }: PageData): ComponentSummary {
    const { graph, off } = this;
    const { title, colouring } = summarizeShown(graph, name, groupNames, this.scenario.group);
    return {
      title: off.length > 0 ? `${title}, and ${formatCount(off.length)} switched off` : title,
      colouring: this.spread(colouring),
    };
  }

  /** Computes an overlay. Only its `links` and `importance` keep the graph's numbers, as they stay in the worker. */
  overlay(ids: Ids, unit: string, request: OverlayRequest, progress: ProgressOptions): Overlay {
    const { show, from, to } = request;
    const ends = show === 'path' ? [from, to] : show === 'hops' || show === 'cycle' ? [from] : [];
    const inactive = ends.find((site) => site !== undefined && !(this.placeOf[site] >= 0));
    if (inactive !== undefined) return { caption: `${printable(ids.at(inactive), 30)} is switched off.` };
    if (this.graph.size === 0) return { caption: 'Every site is switched off.' };
    const inward = (site?: number): number | undefined =>
      site !== undefined && this.placeOf[site] >= 0 ? this.placeOf[site] : undefined;
    const outward = (site: number): number => this.sites[site];
    const { colouring, route, marked, subjects, ...rest } = overlayOf(
      this.graph,
      { at: (site) => ids.at(outward(site)) },
      unit,
      { ...requestAmong(request, this.sites), from: inward(from), to: inward(to), group: undefined },
      progress,
    );
    return {
      ...rest,
      colouring: colouring && this.spread(colouring),
      route: route?.map(outward),
      marked: marked?.map(outward),
      subjects: subjects?.map(outward),
    };
  }

  links(listed: Overlay['links'], visible: Int32Array, most: number): LinkSample {
    const active = gatherInts(this.placeOf, visible).filter((place) => place >= 0);
    const { sources, targets, ...rest } = linksInView(this.graph, listed, active, most);
    return { ...rest, sources: gatherInts(this.sites, sources), targets: gatherInts(this.sites, targets) };
  }

  private spread(colouring: Colouring): Colouring {
    const { sites, placeOf, off } = this;
    if (sites === placeOf) return colouring;
    const { palette, legend } = colouring;
    const classes = new Uint8Array(placeOf.length).fill(palette.length);
    for (let i = 0; i < sites.length; i++) classes[sites[i]] = colouring.classes[i];
    const entry = { colours: [OFF_COLOUR], label: `${plural(off.length, 'site')} switched off` };
    return { classes, palette: [...palette, OFF_COLOUR], legend: off.length > 0 ? [...legend, entry] : legend };
  }
}
