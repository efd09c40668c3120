/**
 * Runs the plausibility checks on a table of sites once it is read. Each check, a *doubt*, warns if the file was
 * probably not interpreted as its author meant. A clean file must get no warning, so each check needs strong evidence.
 */
import { otherCodePage } from './code-page.js';
import { summaryRow, unusedGroups, unusedHeight, unusedHemisphere, unusedMinutes, unusedSky } from './columns.js';
import { headerlessHeight, headerlessLinks, otherMetric } from './layout.js';
import { placeholderPosition, sentinelValue } from './missing-values.js';
import type { Doubt, Reading } from './reading.js';
import { assumedUnit, bareDbh, bareSizeOnGround, degreesAsPlane, hoursAsDegrees, hugeDisks } from './scale.js';
import { degreesAsProjected, distortedMap, unknownSystem } from './system.js';
import { unusedTimes } from './tracks.js';

/** The doubts in one inner list have a common cause, so only the first that applies is reported. */
const DOUBTS: Doubt[][] = [
  [headerlessLinks, headerlessHeight, bareDbh, hugeDisks],
  [unusedHeight],
  [unusedTimes, unusedGroups],
  [unusedHemisphere],
  [unusedMinutes],
  [unusedSky],
  [placeholderPosition],
  [sentinelValue],
  [unknownSystem, degreesAsProjected, degreesAsPlane, distortedMap, bareSizeOnGround, assumedUnit],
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
