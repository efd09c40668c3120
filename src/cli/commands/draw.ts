/** `diskgraph draw`: an SVG figure, or an interactive page in one HTML file. */
import { basename } from 'node:path';
import { Option } from 'commander';
import { LimitError, OptionError, UnsupportedError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { extensionOf, formatCount } from '../../base/words.js';
import { withStartingRange } from '../../datasets/starting-range.js';
import { type OverlayRequest, OVERLAYS } from '../../draw/scene/overlay-request.js';
import { hasPositions } from '../../graphs/geometric-graph.js';
import { graphCommand, type Subcommand } from '../command.js';
import { numberFlag } from '../flags/common.js';
import { rangeless, rangeOptional } from '../flags/vary.js';
import { readPackageFile } from '../package-files.js';

type Flags = Omit<Partial<OverlayRequest>, 'from' | 'to' | 'group'> & {
  group?: string;
  from?: string;
  to?: string;
  through?: string;
  links: boolean;
  disks: boolean;
  map: boolean;
};

export const drawCommand: Subcommand = graphCommand<Flags>({
  name: 'draw',
  summary: 'draw the network as a figure, or as an interactive page',
  example: 'draw sensors.csv --range 25 --show cut-sites --out sensors.svg',
  step: 'Drawing',
  out: 'a figure (.svg) or a page (.html)',
  needsOut: true,
  flags: (command) =>
    command
      .addOption(new Option('--show <result>', 'lay a result over the picture').choices(OVERLAYS))
      .option('--from <id>', 'the source for hops or a path; by itself, it shows hops')
      .option('--to <id>', 'the end of a path; with --from, it shows the path')
      .addOption(new Option('--through <id>', 'show the shortest cycle through this site').conflicts(['from', 'to']))
      .option('--weighted', 'measure the path or cycle by length')
      .option('--stretch <factor>', 'show a spanner of this stretch (default: 1.5)', numberFlag)
      .option(
        '--min-sites <k>',
        'show DBSCAN, with core sites of so many, themselves included (default: 5)',
        numberFlag,
      )
      .option('--group <name>', 'show this group alone (default: all, side by side)')
      .option('--no-links', 'leave links out of a figure')
      .option('--no-disks', 'leave disks and shapes out of a figure')
      .option('--no-map', 'leave out coastlines and borders'),
  prepare(flags) {
    const { out = '' } = flags;
    if (out !== '-' && !/^(svg|html?)$/.test(extensionOf(out)))
      throw new OptionError('--out must end in .svg for a figure, or .html for a page');
    return rangeOptional(flags);
  },
  async answer(input, flags) {
    const bare = rangeless(input, flags);
    const dataset = bare ? withStartingRange(input.dataset, bare) : input.dataset;
    const { graph } = dataset;
    const rule = bare && `${dataset.rule}; that range is only a start, and --range sets another`;
    if (!hasPositions(graph))
      throw new UnsupportedError('this file has no coordinates, so there is nowhere to draw its sites');
    const { out = '', weighted, stretch, minSites } = flags;
    const [from, to, through] = (['from', 'to', 'through'] as const).map((flag) =>
      flags[flag] === undefined ? undefined : input.site(`--${flag}`, flags[flag]),
    );
    const implied =
      to !== undefined
        ? 'path'
        : from !== undefined
          ? 'hops'
          : through !== undefined
            ? 'cycle'
            : stretch !== undefined
              ? 'spanner'
              : minSites !== undefined
                ? 'dbscan'
                : 'components';
    const name = basename(input.name);
    // Drawing and its libraries load only for this command.
    const { drawFigure, groupNamed, groupNamesOf, overlayOf, pageDataOf, pageOf } = await import('../../draw/index.js');
    const groupNames = groupNamesOf(graph.geometry, dataset.groupNames);
    const group =
      flags.group === undefined
        ? undefined
        : groupNamed(flags.group, graph.geometry, groupNames, { from, to, through });
    const request = { show: flags.show ?? implied, from: from ?? through, to, weighted, stretch, minSites, group };

    if (extensionOf(out).startsWith('htm')) {
      if (graph.size + (graph.geometry.polygons?.x.length ?? 0) / 2 > limits.pageSites) {
        throw new LimitError(
          `a page carries all its sites, and the limit is ${formatCount(limits.pageSites)}: draw an .svg, which is thinned`,
        );
      }
      const data = { ...pageDataOf(name, graph.geometry, dataset, request), map: flags.map };
      const page = pageOf(readPackageFile(`dist/page/${data.frame.projString ? 'page-proj4' : 'page'}.html`), data);
      return { json: { out }, rule, lines: [['Page', 'open it in a browser; it needs no network']], content: [page] };
    }
    const overlay = overlayOf(graph, dataset.ids, dataset.unit, request, input.progress.trackSearches());
    const figure = drawFigure(graph, dataset, name, overlay, {
      links: flags.links,
      shapes: flags.disks,
      land: flags.map,
      group,
    });
    return { json: { out }, rule, lines: overlay.caption ? [['Shows', overlay.caption]] : [], content: [figure] };
  },
});
