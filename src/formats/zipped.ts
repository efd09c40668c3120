/** The formats that come as zip archives, told apart by their entries. */
import { InputError } from '../base/errors.js';
import { quoted, someOf } from '../base/words.js';
import { openArchive, type OpenMember } from './archive.js';
import type { Content, File } from './format.js';
import { openNpy } from './npy.js';
import { workbookEntry } from './xlsx/workbook.js';
import { openXlsx } from './xlsx/xlsx.js';
import { Zip } from './bytes/zip.js';

export async function openZipped(file: File, openMember: OpenMember): Promise<Content> {
  const zip = new Zip(await file.bytes.whole());
  const workbook = await workbookEntry(zip);
  if (workbook) return openXlsx(zip, workbook, file);

  const names = zip.entries.map(({ name }) => name);
  if (names.length > 0 && names.every((name) => name.endsWith('.npy'))) {
    if (names.length === 1) return openNpy({ bytes: zip.open(zip.entries[0]) });
    const arrays = names.slice(0, 6).map((name) => quoted(name.slice(0, -4)));
    throw new InputError(
      `the .npz file holds several arrays (${someOf(arrays, 6, names.length)}): save the sites alone with numpy.save, joining columns with numpy.column_stack`,
    );
  }
  if (zip.find('xl/workbook.bin')) throw new InputError('the file is a binary Excel workbook: save it as xlsx or CSV');
  if (zip.find('content.xml'))
    throw new InputError('the file is an OpenDocument, not an Excel workbook: save it as xlsx or CSV');
  return openArchive(zip, file, openMember);
}
