// Every site's loss, against a search from every site and against removing each site with igraph.
import { duration, judged, ours, peer, sized, table } from '../harness.js';

/** The longer range raises the mean degree from 4.5 to 8. Ranges are the unit of `halfRanges`. */
const input = { family: 'uniform-4.5', n: sized(5000), stretch: 4 / 3, halfRanges: 5 };

function compare(index, least) {
  const asked = { ...input, index };
  const mine = ours('importance', asked, { runs: 1 });
  const row = table(`All losses of 5,000 sites at mean degree 8: ${index}`, 'Method', 'Time', 'Ratio', 'Target');
  row('importance', duration(mine.seconds), '', '');
  if (index === 'iic') {
    const { seconds } = ours('bfsTreeFromAll', input, { runs: 1 });
    const ratio = judged('importance over searches', mine.seconds / seconds, { most: 8 });
    row('bfsTree from every site', duration(seconds), ratio, 'at most 8×');
  }
  const removal = peer('igraph_removal', asked, { runs: 2, patience: 5 });
  if (!removal) return;
  if (Math.abs(removal.answer - mine.answer) > 1e-9 * mine.answer)
    throw new Error(`Without the first site the numerator is ${mine.answer}, and ${removal.answer} by igraph`);
  const seconds = removal.seconds * input.n;
  const ratio = judged(`${index} against removal`, seconds / mine.seconds, { least });
  row('igraph: a sample of one removal, times the sites', duration(seconds), ratio, `at least ${least}×`);
}

export const PARTS = { iic: () => compare('iic', 100), pc: () => compare('pc', 50) };
