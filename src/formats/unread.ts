/** Recognises formats that diskgraph does not read, and refuses each by name, with a way to convert it. */
import { InputError } from '../base/errors.js';
import type { File } from './format.js';

const OGR = 'convert it with ogr2ogr out.gpkg FILE';
const UNPACK = 'unpack it, and pass the file inside';
const TRACE = 'save the positions of its objects as CSV, or trace its regions with gdal_polygonize';
const pandas = (reader: string): string => `convert it with pandas.${reader}(FILE).to_parquet("out.parquet")`;

/** The pattern is for the first bytes, read as Latin-1. */
type Unread = readonly [pattern: RegExp, name: string, remedy: string];

/* eslint-disable no-control-regex -- Signatures hold control characters. */
const UNREAD: Unread[] = [
  [/^fgb[\x00-\x08]fgb/, 'FlatGeobuf', OGR],
  [/^\0\0\0.\n\tOSMHeader/s, 'OpenStreetMap PBF', `${OGR} points (or lines, or multipolygons)`],
  [/^PMTiles[\x01-\x08]/, 'PMTiles', 'use the data that the tiles were made from'],
  [/^\s*!table\s+!version|^version +\d+\s+charset /i, 'a MapInfo table', OGR],
  [/^\s*(999\r?\n.*\r?\n\s*)?0\r?\nSECTION\r?\n|^AutoCAD Binary DXF/, 'a DXF drawing', OGR],
  [/^AC10\d\d\0/, 'a DWG drawing', `save it as DXF, and ${OGR}`],
  [/^(II[*+]\0|MM\0[*+])/, 'a TIFF or GeoTIFF image', TRACE],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|\0\0\0\fjP )/s, 'an image', TRACE],
  [/^LASF[^]{0,20}[\0\x01]/, 'a LAS or LAZ point cloud', 'convert it with pdal translate FILE out.csv'],
  [/^CDF[\x01\x02\x05]/, 'NetCDF', 'convert it with xarray.open_dataset(FILE).to_dataframe().to_csv("out.csv")'],
  [
    /^\x89HDF|^\x0e\x03\x13\x01/,
    'HDF, such as HDF5, NetCDF-4 or h5ad',
    'save the coordinates as CSV or .npy, with h5py, xarray or anndata',
  ],
  [
    /^(RD[XAB][23]\n|X\n\0\0\0)/,
    'R data (RDS or RData)',
    'in R, save the table with write.csv, or with sf::st_write as a GeoPackage',
  ],
  [/^MATLAB \d\.\d MAT-file/, 'a MAT-file', 'in MATLAB, save the table with writematrix or writetable'],
  [/^(ARROW1\0|FEA1[^]{0,8}\0)/, 'Feather or Arrow', pandas('read_feather')],
  [/^\x80[\x02-\x05]/, 'a Python pickle', `if you trust it, ${pandas('read_pickle')}`],
  [/^<stata_dta>/, 'Stata data', pandas('read_stata')],
  [/^\$FL[23]@/, 'SPSS data', pandas('read_spss')],
  [/^SIMPLE {2}= +T/, 'FITS', 'convert it with astropy.table.Table.read(FILE).write("out.csv")'],
  [/^\0\x01\0\0Standard (Jet|ACE)/, 'an Access database or Personal Geodatabase', OGR],
  [/^%PDF-\d/, 'a PDF', 'save its table as CSV, or ask for the data behind it'],
  [/^7z\xbc\xaf/, 'a 7z archive', UNPACK],
  [/^Rar!\x1a/, 'a RAR archive', UNPACK],
  [/^\xfd7zXZ/, 'packed by xz', 'unpack it with xz -d'],
  [/^\x28\xb5\x2f\xfd/, 'packed by zstd', 'unpack it with zstd -d'],
  [/^BZh\d1AY&SY/, 'packed by bzip2', 'unpack it with bzip2 -d'],
  [/^[^]{257}ustar(\0| {2}\0)/, 'a tar archive', UNPACK],
];
/* eslint-enable no-control-regex */

/** The patterns are for the start of the XML. */
const UNREAD_XML: Unread[] = [
  [/<osm[\s>]/, 'OpenStreetMap XML', `${OGR} points (or lines, or multipolygons)`],
  [/<gexf[\s>]/, 'GEXF', 'save it as GraphML, with Gephi or networkx.write_graphml'],
  [/opengis\.net\/(city)?gml/, 'GML', OGR],
  [/<VOTABLE[\s>]/, 'a VOTable', 'convert it with astropy.table.Table.read(FILE).write("out.csv")'],
  [/<TrainingCenterDatabase[\s>]/, 'TCX', 'convert it to GPX with gpsbabel'],
  [/<qgis[\s>]/, 'a QGIS project', 'pass the file that its layer comes from'],
  [/<Workbook[\s>]/, 'an XML spreadsheet', 'save it as xlsx or CSV'],
];

const refusal = (name: string, remedy: string): InputError =>
  new InputError(`the file is ${name}, which diskgraph does not read: ${remedy}`);

export const geodatabaseRefusal = (): InputError =>
  refusal('a File Geodatabase, or part of one', 'convert it with ogr2ogr out.gpkg FOLDER.gdb');

export function refuseUnread({ magic, extension }: File): void {
  if (/^gdb(table|tablx|indexes)$/.test(extension)) throw geodatabaseRefusal();
  const start = String.fromCharCode(...magic);
  const found = UNREAD.find(([pattern]) => pattern.test(start));
  if (found) throw refusal(found[1], found[2]);
}

export function refuseXml({ head }: { head: string }): never {
  const found = UNREAD_XML.find(([pattern]) => pattern.test(head));
  if (found) throw refusal(found[1], found[2]);
  throw new InputError('the file is XML or HTML, but not GraphML, KML or GPX: save the sites as CSV or GeoJSON');
}
