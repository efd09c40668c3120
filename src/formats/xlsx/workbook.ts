/** A workbook's parts, found by their relationships (ECMA-376, part 2). Transitional and strict files differ only in namespaces. */
import { limits } from '../../base/limits.js';
import { TextList } from '../../base/texts.js';
import { quoted } from '../../base/words.js';
import { damaged, type Source } from '../bytes/source.js';
import type { Zip, ZipEntry } from '../bytes/zip.js';
import { type DateKind, readDateStyles } from './dates.js';
import { scan, type XmlHandler } from './xml.js';

export interface Sheet {
  name: string;
  hidden: boolean;
  /** False for a chart, a dialog or a macro. */
  hasCells: boolean;
  open(): Source;
}

export interface Workbook {
  /** In the order of their tabs. */
  sheets: Sheet[];
  strings: TextList;
  dateStyles: (DateKind | null)[];
  from1904: boolean;
}

interface Relationship {
  id: string | undefined;
  /** The last word of its type, such as "worksheet". */
  type: string;
  entry: ZipEntry | undefined;
}

function resolve(folder: string, target: string): string {
  const path: string[] = [];
  for (const step of (/^[\\/]/.test(target) ? target : folder + target).split(/[\\/]/)) {
    if (step === '..') path.pop();
    else if (step !== '' && step !== '.') path.push(step);
  }
  return path.join('/');
}

/** The relationships of a part, or of the whole package if `part` is ''. */
async function relationshipsOf(zip: Zip, part: string): Promise<Relationship[]> {
  const folder = part.slice(0, part.lastIndexOf('/') + 1);
  const list = zip.find(`${folder}_rels/${part.slice(folder.length)}.rels`);
  const relationships: Relationship[] = [];
  if (!list) return relationships;
  await scan(zip.open(list, limits.lineBytes), {
    open(name, attributes) {
      if (name !== 'Relationship') return;
      const type = attributes.get('Type') ?? '';
      const entry = zip.find(resolve(folder, attributes.get('Target') ?? ''));
      relationships.push({ id: attributes.get('Id'), type: type.slice(type.lastIndexOf('/') + 1), entry });
    },
  });
  return relationships;
}

/** The main part, if the archive is an xlsx workbook. */
export async function workbookEntry(zip: Zip): Promise<ZipEntry | undefined> {
  const main = (await relationshipsOf(zip, '')).find(({ type }) => type === 'officeDocument')?.entry;
  return main && /(^xl\/.*|workbook\d*)\.xml$/i.test(main.name) ? main : zip.find('xl/workbook.xml');
}

/** Reads all but the sheets' cells. */
export async function readWorkbook(zip: Zip, main: ZipEntry): Promise<Workbook> {
  const related = await relationshipsOf(zip, main.name);
  const sheets: Sheet[] = [];
  let from1904 = false;
  await scan(zip.open(main, limits.lineBytes), {
    open(tag, attributes) {
      if (tag === 'workbookPr') from1904 ||= /^(1|true)$/.test(attributes.get('date1904') ?? '');
      if (tag !== 'sheet') return;
      const name = withoutEscapes(attributes.get('name') ?? '');
      const id = attributes.get('id');
      const part = related.find((relationship) => relationship.id === id);
      sheets.push({
        name,
        hidden: /hidden/i.test(attributes.get('state') ?? ''),
        // An old macro module is listed as a sheet with an empty id.
        hasCells: part ? part.type === 'worksheet' : id !== '',
        open() {
          if (!part?.entry) throw damaged('workbook', `the sheet ${quoted(name)} is missing`);
          return zip.open(part.entry);
        },
      });
    },
  });
  const partOf = (kind: string): Source | undefined => {
    const entry = related.find(({ type }) => type === kind)?.entry ?? zip.find(`xl/${kind}.xml`);
    return entry && zip.open(entry, limits.documentBytes);
  };
  const [strings, styles] = [partOf('sharedStrings'), partOf('styles')];
  return {
    sheets,
    from1904,
    strings: strings ? await readSharedStrings(strings) : new TextList(),
    dateStyles: styles ? await readDateStyles(styles) : [],
  };
}

/**
 * Decodes escapes such as `_x000D_`, which stand for characters that XML cannot hold. `_x005F_` is a literal
 * underscore.
 */
export function withoutEscapes(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Joins the runs of a rich text, but for the phonetic ones. */
export class RichText implements XmlHandler {
  private gathered = '';
  private inText = false;
  private phonetic = false;

  open(name: string): void {
    if (name === 't') this.inText = !this.phonetic;
    else if (name === 'rPh') this.phonetic = true;
  }

  close(name: string): void {
    if (name === 't') this.inText = false;
    else if (name === 'rPh') this.phonetic = false;
  }

  text(text: string): void {
    if (this.inText) this.gathered += text;
  }

  /** The text since the last call. */
  take(): string {
    const text = withoutEscapes(this.gathered);
    this.gathered = '';
    return text;
  }
}

async function readSharedStrings(part: Source): Promise<TextList> {
  const strings = new TextList();
  const rich = new RichText();
  await scan(part, {
    open: (name) => rich.open(name),
    text: (text) => rich.text(text),
    close: (name) => (name === 'si' ? strings.push(rich.take()) : rich.close(name)),
  });
  return strings;
}
