/** A Shapefile: geometries in the .shp, their offsets in the .shx, attributes in the .dbf, and a .prj and .cpg. */
import { InputError } from '../../base/errors.js';
import { decode } from '../../base/texts.js';
import { plural } from '../../base/words.js';
import type { File } from '../format.js';
import { featureTable, geometryName, MOST_HELD, rowOrFault } from '../gis/features.js';
import type { Table } from '../table/table.js';
import { codePageOf } from './code-page.js';
import { Dbf } from './dbf.js';
import { recordsOf, shapeOf } from './shp.js';

/** @param file - Any file of the set. */
export async function openShapefile({ bytes, magic, extension, options }: File): Promise<Table> {
  const part = async (ending: string): Promise<Uint8Array | undefined> =>
    (await bytes.sibling?.(ending))?.whole(MOST_HELD);
  const text = async (ending: string): Promise<string> => decode((await part(ending)) ?? new Uint8Array(0)).trim();
  const shp = magic[0] === 0 && extension !== 'shx' ? await bytes.whole(MOST_HELD) : await part('.shp');
  if (!shp)
    throw new InputError(
      `the file is the .${extension} of a Shapefile, and has no .shp beside it: pass the .shp${extension === 'dbf' ? ', or save the table as CSV' : ''}`,
    );
  const [shx, attributes, crs] = [await part('.shx'), await part('.dbf'), await text('.prj')];
  const dbf = attributes && new Dbf(attributes, await codePageOf(attributes, await text('.cpg'), options));
  let count = 0;
  for (const records = recordsOf(shp, shx); !records.next().done;) count++;
  if (dbf && dbf.count !== count)
    throw new InputError(
      `the Shapefile has ${plural(count, 'shape')}, but its .dbf has ${plural(dbf.count, 'row')}: save it again, or move the .dbf away to read the shapes alone`,
    );

  const names = dbf?.fields.map(({ name }) => name) ?? [];
  const header = [geometryName(names), ...names];
  const format = dbf ? 'Shapefile' : 'Shapefile without a .dbf';
  const geometry = { column: 0, geo: false };
  return featureTable({ format, header, geometry, crs }, function* (collector) {
    const wanted = collector?.wantedIndices() ?? [...header.keys()];
    const texts = collector?.textIndices().filter((column) => column > 0) ?? [];
    let index = -1;
    for (const record of recordsOf(shp, shx)) {
      index++;
      if (dbf?.isDeleted(index)) continue;
      for (const column of texts)
        if (collector && collector.legacyTexts.size < 1000 && dbf?.isGuessed(index, column - 1))
          collector.legacyTexts.add(dbf.cell(index, column - 1) as string);
      yield rowOrFault(() => {
        const cells = header.map((): unknown => null);
        for (const column of wanted) cells[column] = column === 0 ? shapeOf(record) : dbf?.cell(index, column - 1);
        return cells;
      });
    }
  });
}
