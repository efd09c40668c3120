import { strToU8, Zip as ZipWriter, ZipDeflate, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { Zip } from '../dist/formats/bytes/zip.js';
import { FORMS } from './support/forms.js';
import { long } from './support/long.js';
import { cellsOf, datasetOf, expectClearErrors, fixture } from './support/tables.js';

const STRICT = 'http://purl.oclc.org/ooxml/officeDocument/relationships';
const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const XY = '<c><v>1</v></c><c><v>2</v></c>';
const rowsWith = (cells) =>
  `<row>${['x', 'y', 'note'].map(text).join('')}</row>${cells.map((cell) => `<row>${XY}${cell}</row>`).join('')}`;

/** A strict workbook whose elements have a prefix, and whose rows and cells do not give their places. */
function book(sheets, { strings = '', styles = '', settings = '' } = {}) {
  const link = (id, type) => `<Relationship Id='${id}' Type = "${STRICT}/${type}" Target="/xl/${id}.xml"/>`;
  const parts = {
    'xl/workbook.xml': `<workbook>${settings}<sheets>${sheets.map(({ state = 'visible' }, i) => `<sheet name="S>${i}" state="${state}" r:id="s${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('texts', 'sharedStrings')}${link('looks', 'styles')}${sheets.map(({ type = 'worksheet' }, i) => link(`s${i}`, type)).join('')}</Relationships>`,
    'xl/texts.xml': `<sst>${strings}</sst>`,
    'xl/looks.xml': `<styleSheet>${styles}</styleSheet>`,
    ...Object.fromEntries(
      sheets.map(({ rows = '' }, i) => [
        `xl/s${i}.xml`,
        `<worksheet><!-- <row> --><sheetData>${rows}</sheetData></worksheet>`,
      ]),
    ),
  };
  const prefixed = (xml) => strToU8(`<?xml version="1.0"?>${xml.replace(/<(\/?)(?=\w)/g, '<$1x:')}`);
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, prefixed(xml)])));
}

const notes = async (cells, more) => (await cellsOf(book([{ rows: rowsWith(cells) }], more))).rows.map((row) => row[2]);

describe('workbooks', () => {
  it('reads every kind of cell', async () => {
    const strings =
      '<si><t/></si><si><r><t>東</t></r><r><t xml:space="preserve"> 京</t></r><rPh><t>とう</t></rPh></si>';
    const cases = [
      ['<c t="s"><v>1</v></c>', '東 京'],
      ['<c t="s"><v>0</v></c>', null],
      [text('a&amp;lt;&#x41;&#66;_x000A__x005F_x0041_<![CDATA[<&]]>'), 'a&lt;AB\n_x0041_<&'],
      ['<c><f>1+2</f><v>3</v></c>', 3],
      ['<c t="str"><f>A1</f><v>007</v></c>', '007'],
      ['<c t="b"><v>0</v></c>', false],
      ['<c t="e"><v>#N/A</v></c>', '#N/A'],
      ['<c><v>9007199254740993</v></c>', 9007199254740993n],
    ];
    expect(
      await notes(
        cases.map(([xml]) => xml),
        { strings },
      ),
    ).toEqual(cases.map(([, cell]) => cell));
  });

  it('takes a row of errors for an empty one', async () => {
    const rows = `${rowsWith([''])}<row>${'<c t="e"><v>#N/A</v></c>'.repeat(2)}</row>`;
    expect((await datasetOf(book([{ rows }]))).graph.size).toBe(1);
  });

  it('tells dates by their styles', async () => {
    const styles = `<numFmts><numFmt numFmtId="164" formatCode="0.0&quot; days&quot;"/><numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd hh:mm"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${[14, 164, 165, 21, 46].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs>`;
    const cells = [45351, 2.5, 45351.75, 0.5, 1.5].map((value, style) => `<c s="${style}"><v>${value}</v></c>`);
    expect(await notes(cells, { styles })).toEqual(['2024-02-29', 2.5, '2024-02-29T18:00:00', '12:00:00', '36:00:00']);
    expect((await notes(cells, { styles, settings: '<workbookPr date1904="1"/>' }))[0]).toBe('2028-03-01');
  });

  it('does not depend on where pieces end', async () => {
    const names = Array.from({ length: 4000 }, (_, i) => `€&${i * i}`);
    expect(await notes(names.map((name) => text(name.replace('&', '&amp;'))))).toEqual(names);
  });

  it('passes over charts and hidden sheets, unless they are asked for', async () => {
    const rows = rowsWith(['']);
    const file = book([{ type: 'chartsheet' }, { rows, state: 'hidden' }, { rows }]);
    expect((await cellsOf(file)).format).toContain('S>2');
    expect((await cellsOf(file, { sheet: 2 })).format).toContain('S>1');
    await expect(cellsOf(file, { sheet: 'S>0' })).rejects.toThrow(/is a chart/);
    expect((await datasetOf(fixture('xlsx/chart-sheet.xlsx'))).graph.size).toBe(3);
  });

  long('names the row of a stray cell', async () => {
    await expect(datasetOf(fixture('xlsx/stray-cell.xlsx'))).rejects.toThrow(/row 20000 of the sheet.*empty/);
    expect((await datasetOf(fixture('xlsx/stray-cell.xlsx'), { skipBadRows: true })).graph.size).toBe(3);
  });

  it('explains damage, and other archives', async () => {
    await expect(notes(['<c t="s"><v>9</v></c>'])).rejects.toThrow(/damaged.*row 2/);
    await expect(notes(['<c><v>9'])).rejects.toThrow(/damaged/);
    await expect(cellsOf(zipSync({ 'a.doc': strToU8('x,y') }))).rejects.toThrow(/not an Excel workbook/);
    await expectClearErrors(FORMS.xlsx);
  });
});

describe('zip archives', () => {
  const content = strToU8('sites '.repeat(999));
  const first = async (bytes) => {
    const zip = new Zip(bytes);
    return zip.open(zip.entries[0]).whole();
  };
  /** An archive of one entry, and where its directory starts. */
  const archive = (level) => {
    const bytes = Buffer.from(zipSync({ a: content }, { level }));
    return [bytes, bytes.readUInt32LE(bytes.length - 6)];
  };

  it('reads entries with data descriptors', async () => {
    const chunks = [];
    const writer = new ZipWriter((_, chunk) => chunks.push(chunk));
    const entry = new ZipDeflate('a');
    writer.add(entry);
    entry.push(content, true);
    writer.end();
    expect(await first(Buffer.concat(chunks))).toEqual(content);
  });

  it('reads zip64', async () => expect(String(Buffer.from(await first(fixture('xlsx/zip64.zip'))))).toBe('sites\n'));

  it('checks sums and sizes, and refuses bombs', async () => {
    const [stored] = archive(0);
    expect(await first(stored)).toEqual(content);
    stored[99] ^= 1;
    await expect(first(stored)).rejects.toThrow(/checksum/);
    const [packed, directory] = archive(6);
    packed.writeUInt32LE(10, directory + 24);
    await expect(first(packed)).rejects.toThrow(/stated size/);
    packed.writeUInt32LE(2 ** 31, directory + 24);
    await expect(first(packed)).rejects.toThrow(/limit of 500 MiB/);
  });
});
