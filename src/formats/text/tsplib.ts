/** TSPLIB files (Reinelt, TSPLIB 95): keywords, then numbered coordinates. */
import { InputError } from '../../base/errors.js';
import { decode } from '../../base/texts.js';
import { SPACE } from './records.js';
import type { TextFile } from '../format.js';
import type { Collector } from '../table/collector.js';
import type { Table } from '../table/table.js';
import { headLines } from './lines.js';
import { textTable } from './text-table.js';
import { formatCount } from '../../base/words.js';

export function isTsplib({ head }: TextFile): boolean {
  return /^\s*(NODE_COORD_SECTION|EDGE_WEIGHT_TYPE\s*:)/m.test(head) && /^\s*[A-Z_]+\s*(:|[\r\n])/.test(head);
}

export async function openTsplib({ bytes: text }: TextFile): Promise<Table> {
  const head = await headLines(text);
  // Replace non-ASCII bytes, so that offsets in the string equal offsets in the bytes.
  const preamble = decode(head.map((byte) => (byte < 128 ? byte : 63)));
  const keyword = (name: string): string => new RegExp(`^\\s*${name}\\s*:\\s*(\\S+)`, 'm').exec(preamble)?.[1] ?? '';
  const type = keyword('EDGE_WEIGHT_TYPE');
  const section = /^[ \t]*(NODE_COORD_SECTION|DISPLAY_DATA_SECTION)[ \t:]*(\r\n|\r|\n)/m.exec(preamble);
  if (!section)
    throw new InputError('this TSPLIB file has no NODE_COORD_SECTION, so it does not say where its sites are');

  const geo = type === 'GEO' || type === 'GEOM';
  const start = section.index + section[0].length;
  const line = preamble.slice(0, start).split(/\r\n|\r|\n/).length;
  const header = geo ? ['id', 'lat', 'lon'] : ['id', 'x', 'y', ...(type.endsWith('3D') ? ['z'] : [])];
  const table = textTable(
    text,
    { separator: SPACE, comments: true, header, width: header.length, sample: [], start, line, titleLines: 0 },
    { endsAt: /^(EOF|[A-Z_]+_SECTION:?)$/ },
  );

  const read = async (collector: Collector): Promise<void> => {
    collector.mark = 'point';
    await table.read(collector);
    const dimension = Number(keyword('DIMENSION') || collector.rows);
    if (dimension !== collector.rows) {
      collector.warn(
        'dimension',
        `DIMENSION says ${formatCount(dimension)} sites, but the file has ${formatCount(collector.rows)}: is it cut off?`,
      );
    }
    for (const { values, length } of type === 'GEO' ? collector.numbers.slice(0, 2) : []) {
      for (let i = 0; i < length; i++) values[i] = degreesOf(values[i]);
    }
  };
  const note = type === 'GEO' ? ' with coordinates in degrees and minutes' : '';
  return {
    ...table,
    format: `TSPLIB${note}`,
    read,
    metric: /^(|EUC_.D|CEIL_.D|GEOM?)$/.test(type) ? undefined : type,
    coordinates: geo ? undefined : { x: 1, y: 2, z: header.length > 3 ? 3 : undefined },
  };
}

/** GEO coordinates are written DDD.MM. */
function degreesOf(value: number): number {
  const degrees = Math.trunc(value);
  return degrees + ((value - degrees) * 5) / 3;
}
