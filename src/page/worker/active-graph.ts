import { gatherInts, identity } from '../../base/arrays.js';
import { formatCount, plural, printable } from '../../base/words.js';
import type { Ids } from '../../datasets/ids.js';
import { pickSites } from '../../draw/groups.js';
import type { PageData } from '../../draw/page-data.js';
import { type Census, censusOfShown } from '../../draw/scene/captions.js';
import type { Colouring } from '../../draw/scene/colouring.js';
import { type LinkSample, linksInView } from '../../draw/scene/link-sample.js';
import type { OverlayRequest } from '../../draw/scene/overlay-request.js';
import { type Overlay, overlayOf } from '../../draw/scene/overlay.js';
import { graphOf } from '../../graphs/disk-graphs.js';
import type { GeometricGraph } from '../../graphs/geometric-graph.js';
import type { Geometry } from '../../graphs/geometry.js';
import type { ProgressOptions } from '../../rounds/work.js';
import { geometryOf, type Plan, switchedOff } from '../state/scenario.js';

const OFF_COLOUR = '#d4d4d4';

/** `graph` numbers the live sites from 0. The methods take and give the page's numbers. */
export class LiveGraph {
  /** Every site, live or not. */
  readonly whole: Geometry;
  readonly graph: GeometricGraph;
  /** The page's number for each site of the graph. */
  readonly sites: Int32Array;
  /** The graph's number for each site of the page, or -1. */
  readonly placeOf: Int32Array;
  /** The sites of the shown groups that are switched off. */
  private readonly off: number[];

  constructor(
    base: Geometry,
    readonly plan: Plan,
  ) {
    const whole = (this.whole = geometryOf(base, plan));
    const isShown = (site: number): boolean => plan.group === undefined || whole.groups?.[site] === plan.group;
    this.off = switchedOff(plan.edits).filter(isShown);
    const placeOf = (this.placeOf = identity(whole.x.length));
    if (this.off.length === 0 && plan.group === undefined) {
      [this.sites, this.graph] = [placeOf, graphOf(whole)];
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

  census({ name, groupNames }: PageData): Census {
    const { graph, off } = this;
    const { title, colouring } = censusOfShown(graph, name, groupNames, this.plan.group);
    return {
      title: off.length > 0 ? `${title}, and ${formatCount(off.length)} switched off` : title,
      colouring: this.spread(colouring),
    };
  }

  /** Its `links` keep the graph's numbers, as `links` wants them. */
  overlay(ids: Ids, unit: string, request: OverlayRequest, progress: ProgressOptions): Overlay {
    const { show, from, to } = request;
    const ends = show === 'path' ? [from, to] : show === 'hops' || show === 'cycle' ? [from] : [];
    const dead = ends.find((site) => site !== undefined && !(this.placeOf[site] >= 0));
    if (dead !== undefined) return { caption: `${printable(ids.at(dead), 30)} is switched off.` };
    if (this.graph.size === 0) return { caption: 'Every site is switched off.' };
    const inward = (site?: number): number | undefined =>
      site !== undefined && this.placeOf[site] >= 0 ? this.placeOf[site] : undefined;
    const outward = (site: number): number => this.sites[site];
    const { colouring, route, marked, subjects, ...rest } = overlayOf(
      this.graph,
      { at: (site) => ids.at(outward(site)) },
      unit,
      { ...request, from: inward(from), to: inward(to), group: undefined },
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
    const live = gatherInts(this.placeOf, visible).filter((place) => place >= 0);
    const { sources, targets, ...rest } = linksInView(this.graph, listed, live, most);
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
