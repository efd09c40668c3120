/** What the command line uses of this folder. It imports this file lazily, so other commands do not pay for drawing. */

/** What the command line uses of this folder. It loads this only to draw. */
export { drawFigure } from './figure.js';
export { graphOfGroup, groupNamed, groupNamesOf } from './groups.js';
export { overlayOf } from './scene/overlay.js';
export { pageDataOf, pageOf } from './page-data.js';
export { drawPairs } from './pairs-chart.js';
export { drawSweep } from './sweep-chart.js';
export { requestAmong } from './scene/around.js';
