/** What the command line and Python use of this folder. They import it lazily, so other work does not pay for drawing. */
export { figureFor, pageFor, requestOf } from './drawing.js';
export { graphOfGroup, groupNamed, groupNamesOf } from './groups.js';
export { drawPairs } from './pairs-chart.js';
export { drawSweep } from './sweep-chart.js';
export { requestAmong } from './scene/around.js';
