/** The overlay that colours each site by its loss, and labels those that matter most. */
import { printable } from '../../base/words.js';
import type { Importance } from '../../importance/importance.js';
import { DARK } from '../pen.js';
import { shareColouring } from './colouring.js';
import type { Overlay } from './overlay.js';
import { formatShare, leadersOf, reasonFor } from './ranking.js';

/** @param index - The index in words. */
export function rankingOverlay(found: Importance, index: string, idOf: (site: number) => string): Overlay {
  const leaders = leadersOf(found);
  const labels = leaders.map((site) => `${printable(idOf(site), 24)} (${formatShare(found.loss[site])})`);
  const reason = reasonFor(found, leaders[0]);
  return {
    caption: `Connectivity lost with each site, by ${index}. Most is lost with site ${labels[0]}, mainly for ${reason}.`,
    colouring: shareColouring(found.loss),
    marked: Int32Array.from(leaders),
    labels,
    legend: { colours: [DARK], label: 'the greatest losses, with their ids', key: 'ring' },
    solid: true,
    importance: found,
  };
}
