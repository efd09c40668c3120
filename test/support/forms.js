// One small table of invented places, saved in every form that the readers take.
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';

export const HEADER = ['id', 'lon', 'lat', 'radius'];
export const ROWS = [
  ['Åsa', 10.25, 50.5, 1500.5],
  ['Bö, "the" 2nd', 10.26, 50.51, 800],
  ['C€', 10.24, 50.505, 1200],
  ['007', -179.995, -0.125, 2000],
  ['-5', 179.995, -0.125, 0],
];

const quote = (cell, separator) =>
  new RegExp(`[${separator}"]`).test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;

export function delimited({
  separator = ',',
  end = '\n',
  header = HEADER,
  rows = ROWS,
  number = String,
  cell = quote,
} = {}) {
  return [header, ...rows]
    .map(
      (row) =>
        row.map((value) => cell(typeof value === 'number' ? number(value) : value, separator)).join(separator) + end,
    )
    .join('');
}

const windows1252 = (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1');
const comma = (value) => String(value).replace('.', ',');
const records = ROWS.map((row) => Object.fromEntries(HEADER.map((name, i) => [name, row[i]])));
const features = ROWS.map(([id, lon, lat, radius]) => ({
  type: 'Feature',
  id,
  properties: { radius, lat: 'decoy' },
  geometry: { type: 'Point', coordinates: [lon, lat, 12] },
}));
const lines = (values) => values.map((value) => `${JSON.stringify(value)}\n`).join('');
const columns = HEADER.map((name, i) => ({
  name,
  data: ROWS.map((row) => row[i]),
  type: i === 0 ? 'STRING' : 'DOUBLE',
}));

export function workbook(sheets) {
  const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const cell = (value, at) =>
    typeof value === 'number'
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="inlineStr"><is><t>${escape(value)}</t></is></c>`;
  const sheet = (rows) =>
    rows
      .map((row, r) => `<row r="${r + 1}">${row.map((value, c) => cell(value, 'ABCDEF'[c] + (r + 1))).join('')}</row>`)
      .join('');
  const [main, related] = ['spreadsheetml/2006/main', 'officeDocument/2006/relationships'].map(
    (name) => `http://schemas.openxmlformats.org/${name}`,
  );
  const names = Object.keys(sheets);
  const files = {
    'xl/workbook.xml': `<workbook xmlns="${main}" xmlns:r="${related}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Type="${related}/worksheet" Target="worksheets/sheet${i + 1}.xml"/>`).join('')}</Relationships>`,
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/sheet${i + 1}.xml`,
        `<worksheet xmlns="${main}"><sheetData>${sheet(sheets[name])}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
}

export const parquet = (columnData, more) => new Uint8Array(parquetWriteBuffer({ columnData, ...more }));

export const FORMS = {
  commas: delimited(),
  tabs: delimited({ separator: '\t' }),
  bars: delimited({ separator: '|' }),
  spaces: delimited({ separator: ' ' }),
  'padded cells': delimited({ cell: (cell, separator) => ` ${quote(cell, separator)} ` }),
  'semicolons and decimal commas': delimited({ separator: ';', number: comma }),
  'tabs and decimal commas': delimited({ separator: '\t', number: comma }),
  'quoted decimal commas': delimited({ number: comma }),
  'groups of thousands': delimited({ separator: ';', number: (value) => value.toLocaleString('de-DE') }),
  exponents: delimited({ number: (value) => value.toExponential().toUpperCase() }),
  'typeset minus': delimited({ number: (value) => String(value).replace('-', '−') }),
  'everything quoted': delimited({ cell: (cell) => `"${cell.replaceAll('"', '""')}"` }),
  CRLF: delimited({ end: '\r\n' }),
  CR: delimited({ end: '\r' }),
  'no final line end': delimited().trimEnd(),
  'trailing separators': delimited({ end: ',,\n' }),
  'empty rows': `\n${delimited({ end: '\n,,,\n\n' })}`,
  comments: `# made up\n${delimited({ end: '\n# a "note\n' })}`,
  'header in a comment': `# ${delimited()}`,
  title: `Places, by lon and lat\n\n${delimited()}`,
  'padded title': `Places;;;\n;;;\n${delimited({ separator: ';' })}`,
  'sep line': `sep=;\r\n${delimited({ separator: ';', end: '\r\n' })}`,
  'other names': delimited({ header: [' ID', 'LONGITUD_ETRS89', 'Latitude (deg)', 'Radius (m)'] }),
  'range in km': delimited({
    header: ['id', 'lng', 'lat', 'radius_km'],
    rows: ROWS.map((row) => [...row.slice(0, 3), row[3] / 1000]),
  }),
  diameter: delimited({
    header: ['id', 'long', 'lat', 'diameter'],
    rows: ROWS.map((row) => [...row.slice(0, 3), 2 * row[3]]),
  }),
  'a note of two lines': delimited({ header: [...HEADER, 'note'], rows: ROWS.map((row) => [...row, 'one,\ntwo']) }),
  'well-known text': delimited({
    header: ['id', 'WKT', 'r'],
    rows: ROWS.map(([id, lon, lat, r]) => [id, `SRID=4326;POINT (${lon} ${lat})`, r]),
  }),
  'UTF-8 mark': `\ufeff${delimited()}`,
  'decomposed accents': delimited().normalize('NFD'),
  'UTF-16': Buffer.from(`\ufeff${delimited({ separator: '\t', end: '\r\n' })}`, 'utf16le'),
  'UTF-16, big-endian and unmarked': Buffer.from(delimited(), 'utf16le').swap16(),
  'Windows-1252': windows1252(delimited({ separator: ';', number: comma })),
  gzip: gzipSync(delimited()),
  'JSON records': JSON.stringify(records, null, 1),
  'JSON rows': JSON.stringify([HEADER, ...ROWS]),
  'JSON columns': JSON.stringify(Object.fromEntries(columns.map(({ name, data }) => [name, data]))),
  'JSON in a wrapper': JSON.stringify({ version: 1, places: records }),
  'JSON Lines': lines(records),
  GeoJSON: JSON.stringify({ type: 'FeatureCollection', features }),
  'GeoJSON, gzipped': gzipSync(JSON.stringify({ type: 'FeatureCollection', features })),
  'GeoJSON sequence': lines(features).replace(/^(?=.)/gm, '\x1e'),
  xlsx: workbook({ Notes: [['Made up']], Places: [['Places'], [], HEADER, ...ROWS] }),
  Parquet: parquet(columns),
  'Parquet in row groups, with 32-bit numbers': parquet(
    columns.map((column, i) => (i > 0 ? { ...column, type: 'FLOAT' } : column)),
    { rowGroupSize: 2 },
  ),
};
