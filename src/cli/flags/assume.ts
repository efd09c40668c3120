/**
 * The flag --assume of `triangle` and `girth`. It runs a robust algorithm, which either answers or gives a certificate
 * that the graph is not of the assumed class. This file also puts such a certificate into words.
 */
import { type Command, Option } from 'commander';
import { OptionError } from '../../base/errors.js';
import { plural, someOf } from '../../base/words.js';
import type { ReadOptions } from '../../datasets/options.js';
import type { Route } from '../../graphs/route.js';
import type { Certificate } from '../../robust/certificates.js';
import type { RobustOptions, RobustResult } from '../../robust/robust.js';
import type { Input } from '../input.js';
import type { Answer } from '../output/answer.js';

export function addAssumeFlag(command: Command, conflicts: string[]): Command {
  const help = 'for a file of links: answer fast, or show that the graph is not of this class';
  return command.addOption(
    new Option('--assume <class>', help).choices(['unit-disk', 'transmission']).conflicts(conflicts),
  );
}

export function directionAssumed({ assume, directed }: RobustOptions & ReadOptions): ReadOptions {
  if (assume === 'unit-disk' && directed)
    throw new OptionError('a unit-disk graph is undirected: drop --directed, or assume transmission');
  return assume ? { directed: assume === 'transmission' } : {};
}

function explain(input: Input, { kind, sites }: Certificate): string {
  const [centre, ...rays] = sites.slice(0, 8).map((site) => input.show(site));
  switch (kind) {
    case 'star':
      return `not a unit-disk graph: ${centre} has six neighbours with no link among them (${rays.join(', ')}), and at most five such fit around a disk`;
    case 'two-way-star':
      return `not a transmission graph: ${centre} has seven two-way neighbours with no link among them (${rays.join(', ')}), and at most six such fit around a site`;
    case 'one-way-cycle':
      return `not a transmission graph: no link of the cycle ${input.route({ sites, hops: sites.length, length: NaN })} is reversed, but the site of least range always hears the next`;
    case 'non-planar':
      return `not a unit-disk graph: a component of ${plural(sites.length, 'site')} (${someOf([centre, ...rays], 8, sites.length)}) has no triangle and is not planar, but crossing links always make a triangle`;
  }
}

export function robustAnswer(input: Input, result: RobustResult, answer: (cycle: Route | null) => Answer): Answer {
  if (result.kind !== 'outside-class') return answer(result.kind === 'cycle' ? result.cycle : null);
  const { certificate } = result;
  return {
    json: { outsideClass: { kind: certificate.kind, sites: input.ids(certificate.sites) } },
    lines: [
      ['Outside the class', explain(input, certificate)],
      [
        '',
        `For the answer on any graph, run this again ${input.graph.directed ? 'with --directed and ' : ''}without --assume.`,
      ],
    ],
  };
}
