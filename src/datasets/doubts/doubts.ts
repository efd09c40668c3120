/**
 * The one place that looks at what was read, and warns where it may not be what was meant. A clean file must get no
 * warning, so each doubt asks for more than a hint.
 */
import { otherCodePage } from './code-page.js';
import { summaryRow, unusedGroups, unusedHeight, unusedHemisphere, unusedMinutes } from './columns.js';
import { headerlessHeight, headerlessLinks, otherMetric } from './layout.js';
import { placeholderPosition, sentinelValue } from './missing-values.js';
import type { Doubt, Reading } from './reading.js';
import { assumedUnit, bareDbh, hoursAsDegrees, hugeDisks } from './scale.js';
import { degreesAsProjected, distortedMap, unknownSystem } from './system.js';

/** Within a list the doubts have one cause, so only the first that holds is given. */
const DOUBTS: Doubt[][] = [
  [headerlessLinks, headerlessHeight, bareDbh, hugeDisks],
  [unusedHeight],
  [unusedGroups],
  [unusedHemisphere],
  [unusedMinutes],
  [placeholderPosition],
  [sentinelValue],
  [unknownSystem, degreesAsProjected, distortedMap, assumedUnit],
  [hoursAsDegrees],
  [summaryRow],
  [otherMetric],
  [({ collected }) => otherCodePage(collected.collector.legacyTexts)],
];

export function warnOfDoubts(reading: Reading): void {
  for (const related of DOUBTS) {
    const warning = related.reduce<string | undefined>((first, doubt) => first ?? doubt(reading), undefined);
    if (warning) reading.options.onWarning?.(warning);
  }
}
