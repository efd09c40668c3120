// The same seeded sites, or the links of a ring, in every format that is read.
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { writerFor } from '../dist/datasets/results/writers.js';
import { identifySystem } from '../dist/formats/crs/identify.js';

/** About one site to a unit of area, with three decimals. */
function sitesOf(n) {
  let state = 1;
  const side = Math.ceil(Math.sqrt(n));
  const next = () => Math.round(((state = (state * 48271) % 2147483647) / 2147483647) * side * 1000) / 1000;
  return { n, side, x: Float64Array.from({ length: n }, next), y: Float64Array.from({ length: n }, next) };
}

function joined(head, n, item, tail = '', between = '') {
  const parts = [Buffer.from(head)];
  for (let start = 0; start < n; start += 1e4) {
    const items = Array.from({ length: Math.min(1e4, n - start) }, (_, i) => item(start + i));
    parts.push(Buffer.from((start > 0 ? between : '') + items.join(between)));
  }
  return Buffer.concat([...parts, Buffer.from(tail)]);
}

const ids = (n) => Array.from({ length: n }, (_, i) => `s${i}`);
const csv = ({ n, x, y }) => joined('id,x,y\n', n, (i) => `s${i},${x[i]},${y[i]}\n`);
const record =
  ({ x, y }) =>
  (i) =>
    `{"id":"s${i}","x":${x[i]},"y":${y[i]}}`;
const feature =
  ({ x, y }) =>
  (i) =>
    `{"type":"Feature","properties":{"id":"s${i}"},"geometry":{"type":"Point","coordinates":[${(x[i] / 100).toFixed(5)},${(y[i] / 100).toFixed(5)}]}}`;

/** With shared strings, as Excel writes it. */
function xlsx({ n, x, y }) {
  const related = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const row = (i, r = i + 2) =>
    `<row r="${r}"><c r="A${r}" t="s"><v>${i + 3}</v></c><c r="B${r}"><v>${x[i]}</v></c><c r="C${r}"><v>${y[i]}</v></c></row>`;
  const header = [0, 1, 2].map((i) => `<c r="${'ABC'[i]}1" t="s"><v>${i}</v></c>`).join('');
  const shared = (text) => `<si><t>${text}</t></si>`;
  const parts = {
    'xl/workbook.xml': Buffer.from(
      `<workbook xmlns:r="${related}"><sheets><sheet name="Sites" sheetId="1" r:id="a"/></sheets></workbook>`,
    ),
    'xl/_rels/workbook.xml.rels': Buffer.from(
      `<Relationships><Relationship Id="a" Type="${related}/worksheet" Target="worksheets/sheet1.xml"/><Relationship Id="b" Type="${related}/sharedStrings" Target="sharedStrings.xml"/></Relationships>`,
    ),
    'xl/sharedStrings.xml': joined(
      `<sst>${['id', 'x', 'y'].map(shared).join('')}`,
      n,
      (i) => shared(`s${i}`),
      '</sst>',
    ),
    'xl/worksheets/sheet1.xml': joined(
      `<worksheet><sheetData><row r="1">${header}</row>`,
      n,
      row,
      '</sheetData></worksheet>',
    ),
  };
  return zipSync(parts, { level: 1 });
}

/** One row group, and one page to a column: the hardest layout to read in little memory. */
function parquet({ n, x, y }) {
  const columnData = [
    { name: 'id', data: ids(n), type: 'STRING' },
    { name: 'x', data: x, type: 'DOUBLE' },
    { name: 'y', data: y, type: 'DOUBLE' },
  ];
  return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: n, pageSize: 2 ** 28 }));
}

/** Squares in a projected system. The file is written by diskgraph, so it has no spatial index. */
function geopackage({ n, x, y }) {
  const square = (i) =>
    [
      [0, 0],
      [0.5, 0],
      [0.5, 0.5],
      [0, 0.5],
      [0, 0],
    ].map(([dx, dy]) => [5e5 + x[i] + dx, 5e6 + y[i] + dy]);
  const geometries = { at: (i) => JSON.stringify({ type: 'Polygon', coordinates: [square(i)] }) };
  const places = { x, y, degrees: false, system: identifySystem('EPSG:25832'), geometries };
  const write = writerFor('squares.gpkg', { ids: { size: n, at: (i) => `s${i}` }, places });
  return Buffer.concat([...write({ kind: 'sites', columns: {} })]);
}

function npy({ n, x, y }) {
  const header = `${`{'descr': '<f8', 'fortran_order': False, 'shape': (${n}, 2), }`.padEnd(117)}\n`;
  const values = new Float64Array(2 * n).map((_, i) => (i % 2 ? y : x)[i >> 1]);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}`, 'latin1'), Buffer.from(values.buffer)]);
}

const lammps = ({ n, side, x, y }) =>
  joined(
    `ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n${n}\nITEM: BOX BOUNDS pp pp pp\n${`0 ${side}\n`.repeat(3)}ITEM: ATOMS id type x y z\n`,
    n,
    (i) => `${i + 1} 1 ${x[i]} ${y[i]} ${x[n - 1 - i]}\n`,
  );

const graphml = ({ n }) =>
  joined(
    '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="undirected">\n',
    n,
    (i) => `<node id="n${i}"/><edge source="n${i}" target="n${(i + 1) % n}"/>\n`,
    '</graph></graphml>\n',
  );

const sites = (title, extension, write) => ({ title, extension, write, options: { range: 1 } });
const links = (title, extension, write) => ({ title, extension, write, options: {} });

export const FORMATS = {
  csv: sites('CSV', 'csv', csv),
  gzip: sites('CSV, gzipped', 'csv.gz', (all) => gzipSync(csv(all))),
  xlsx: sites('xlsx', 'xlsx', xlsx),
  parquet: sites('Parquet', 'parquet', parquet),
  gpkg: { title: 'GeoPackage of polygons', extension: 'gpkg', write: geopackage, options: { gap: 1 }, megabytes: 1040 },
  npy: sites('NumPy', 'npy', npy),
  records: sites('JSON records', 'json', (all) => joined('[', all.n, record(all), ']', ',')),
  columns: sites('JSON columns', 'json', ({ n, x, y }) => JSON.stringify({ id: ids(n), x: [...x], y: [...y] })),
  jsonl: sites('JSON Lines', 'jsonl', (all) => joined('', all.n, record(all), '\n', '\n')),
  geojson: sites('GeoJSON', 'geojson', (all) =>
    joined('{"type":"FeatureCollection","features":[\n', all.n, feature(all), '\n]}', ',\n'),
  ),
  geojsons: sites('GeoJSON sequence', 'geojsons', (all) => joined('\x1e', all.n, feature(all), '\n', '\n\x1e')),
  xyz: sites('XYZ', 'xyz', ({ n, x, y }) => joined(`${n}\nsites\n`, n, (i) => `Ar ${x[i]} ${y[i]} ${x[n - 1 - i]}\n`)),
  lammps: sites('LAMMPS dump', 'dump', lammps),
  tsplib: sites('TSPLIB', 'tsp', ({ n, x, y }) =>
    joined(
      `NAME: sites\nDIMENSION: ${n}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n`,
      n,
      (i) => `${i + 1} ${x[i]} ${y[i]}\n`,
      'EOF\n',
    ),
  ),
  edges: links('Edge list', 'edges', ({ n, x }) => joined('', n, (i) => `${i} ${(i + 1) % n} ${x[i]}\n`)),
  graphml: links('GraphML', 'graphml', graphml),
  mtx: links('Matrix Market', 'mtx', ({ n, x }) =>
    joined(
      `%%MatrixMarket matrix coordinate real symmetric\n${n} ${n} ${n}\n`,
      n,
      (i) => `${i > 0 ? i + 1 : n} ${i || 1} ${x[i] + 1}\n`,
    ),
  ),
};

/** The content of a file of n rows. */
export const contentOf = (format, n) => FORMATS[format].write(sitesOf(n));
