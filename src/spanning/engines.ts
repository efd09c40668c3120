/** Which engine finds a minimum spanning tree of disks. `SPANNING_ENGINES` is the whole choice. */
import { type EngineTable, solve } from '../base/engines.js';
import { completeByChords, completeByGaps, NEAR_ANTIPODES } from './boruvka.js';
import { type MeasuredLinks, onSiteTree, replacing, type SpanningProblem } from './links.js';
import { spanningByImages } from './periodic.js';
import { joinByShortLinks } from './short-links.js';

export const SPANNING_ENGINES: EngineTable<SpanningProblem, MeasuredLinks> = {
  job: 'spanning tree',
  engines: [
    {
      // Searches across the sides of a box cost several times those in open space.
      name: 'images',
      accepts: ({ disks }) => disks.box !== null && !disks.rule.contacts,
      run: spanningByImages,
    },
    {
      // Most links of the tree are among each site's few nearest. Listing those is far cheaper than a search for each, at any size.
      name: 'short links',
      accepts: ({ disks }) => !disks.box && disks.rule.uniform,
      run: (problem) =>
        onSiteTree(problem, (tree, forest) => completeByChords(tree, forest, joinByShortLinks(tree, forest))),
    },
    {
      // Unequal radii, times, `between`, and the long links in a box: each is found by a nearest-neighbour search.
      name: 'nearest searches',
      run: (problem) => onSiteTree(problem, problem.disks.rule.uniform ? completeByChords : completeByGaps),
    },
  ],
};

export function minimumSpanningTree(problem: SpanningProblem): MeasuredLinks {
  const { disks, known } = problem;
  const links = solve(SPANNING_ENGINES, problem, disks.monitor);
  if (!disks.curved || !disks.rule.uniform) return links;
  // A link between near antipodes is found again by its arc. A group has at most one.
  return replacing(
    links,
    (link) => links.lengths[link] * disks.metric.scale < NEAR_ANTIPODES,
    (kept) => onSiteTree({ disks, known: [...known, kept] }, completeByGaps),
  );
}
