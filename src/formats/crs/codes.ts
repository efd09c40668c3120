/** Coordinate systems by their codes. */
import { CODE_TABLE } from './code-table.js';
import type { Code, CoordinateSystem, SystemKind } from './system.js';

/** OGC's names for longitude and latitude, as EPSG codes. */
const OGC_CODES: Record<string, number> = { 84: 4326, 83: 4269, 27: 4267 };

/** The code in "EPSG:2263", a URN or a URL. Of a compound name, the first is the horizontal part. */
export function parseCode(text: string): Code | undefined {
  const ogc = /CRS:?(84|83|27)h?$/i.exec(text)?.[1];
  if (ogc) return { authority: 'EPSG', number: OGC_CODES[ogc] };
  if (/^\d+$/.test(text)) return { authority: 'EPSG', number: Number(text) };
  const match = /\b(EPSG|ESRI|IAU)(?:_?20\d\d)?(?:\.xml#|[:/](?:[\d.]*[:/])?)\s*(\d+)(?:$|[+,&])/i.exec(text);
  if (!match) return undefined;
  return { authority: match[1].toUpperCase().replace('IAU', 'IAU_2015'), number: Number(match[2]) };
}

function holds(runs: string, number: number): boolean {
  let end = 0;
  for (const run of runs.split(' ')) {
    const [step, more = 0] = run.split('+').map(Number);
    if (number < end + step) return false;
    end += step + more;
    if (number <= end) return true;
  }
  return false;
}

/** Esri's codes are often given as EPSG's, and the other way round. */
export function systemOfCode(code: Code): CoordinateSystem {
  const { number } = code;
  const rows = CODE_TABLE.split('\n').map((line) => line.split(','));
  for (const authority of [code.authority, ...(code.authority === 'IAU_2015' ? [] : ['EPSG', 'ESRI'])]) {
    const row = rows.find((cells) => cells[0] === authority && holds(cells[4], number));
    if (!row) continue;
    return {
      kind: row[1] as SystemKind,
      name: `${authority}:${number}`,
      factor: Number(row[2]),
      radius: Number(row[3]) || undefined,
      code: row[1] === 'web-mercator' ? { authority: 'EPSG', number: 3857 } : { authority, number },
    };
  }
  return { kind: 'unknown', name: `${code.authority}:${number}`, code };
}
