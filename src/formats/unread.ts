/** Recognises formats that diskgraph does not read, and refuses each by name, with a way to convert it. */
import { InputError } from '../base/errors.js';
import type { File, TextFile } from './format.js';

const OGR = 'convert it with ogr2ogr out.gpkg FILE';
const UNPACK = 'unpack it, and pass the file inside';
const TRACE = 'save the positions of its objects as CSV, or trace its regions with gdal_polygonize';
const ASE = 'convert it with ase convert FILE out.extxyz';
const OBABEL = 'convert it with obabel FILE -O out.xyz';
/** @param sites - A Python expression for an array of points, or for a table. */
const python = (sites: string): string => `in Python, run diskgraph.disk_graph(${sites}, range=D)`;
const MESH_POINTS = python('meshio.read(FILE).points');
const MESHIO = `save its vertices with numpy.save("out.npy", meshio.read(FILE).points), and pass --z 3; or ${MESH_POINTS}`;
const CATALOGUE = `convert it with astropy.table.Table.read(FILE).write("out.csv"); or ${python('astropy.table.Table.read(FILE).to_pandas()')}`;
const PDAL = 'convert it with pdal translate FILE out.csv';
const astropy = (format: string): string =>
  `convert it with astropy.table.Table.read(FILE, format="${format}").write("out.csv")`;
const pandas = (reader: string): string => `convert it with pandas.${reader}(FILE).to_parquet("out.parquet"); or ${python(`pandas.${reader}(FILE)`)}`;

/** The pattern is for the first bytes, read as Latin-1. */
type Unread = readonly [pattern: RegExp, name: string, remedy: string];

/* eslint-disable no-control-regex -- Signatures hold control characters. */
const UNREAD: Unread[] = [
  [/^fgb[\x00-\x08]fgb/, 'FlatGeobuf', `${OGR}; or ${python('geopandas.read_file(FILE)')}`],
  [/^\0\0\0.\n\tOSMHeader/s, 'OpenStreetMap PBF', `${OGR} points (or lines, or multipolygons)`],
  [/^PMTiles[\x01-\x08]/, 'PMTiles', 'use the data that the tiles were made from'],
  [/^\s*!table\s+!version|^version +\d+\s+charset /i, 'a MapInfo table', OGR],
  [/^\s*(999\r?\n.*\r?\n\s*)?0\r?\nSECTION\r?\n|^AutoCAD Binary DXF/, 'a DXF drawing', OGR],
  [/^AC10\d\d\0/, 'a DWG drawing', `save it as DXF, and ${OGR}`],
  [/^(II[*+]\0|MM\0[*+])/, 'a TIFF or GeoTIFF image', TRACE],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|\0\0\0\fjP )/s, 'an image', TRACE],
  [/^LASF[^]{0,20}[\0\x01]/, 'a LAS or LAZ point cloud', `${PDAL}; or ${python('laspy.read(FILE).xyz')}`],
  [/^(\xef\xbb\xbf)?\s*ply\s+(format|comment) /, 'a PLY point cloud or mesh', `${PDAL}; or ${MESH_POINTS}`],
  [/^(\xef\xbb\xbf)?\s*(# \.PCD|(#.*[\r\n]+)*(VERSION [\d.]+\s+)?FIELDS .*\s+SIZE \d)/, 'a PCD point cloud', PDAL],
  [/^ASTM-E57/, 'an E57 point cloud', PDAL],
  [/^# vtk DataFile/i, 'VTK', MESHIO],
  [/^\$MeshFormat/, 'a Gmsh mesh', MESHIO],
  [
    /^(T\0\0\0CORD|\0\0\x07[\xcb\xc9]\0\0)/,
    'a DCD, XTC or TRR trajectory',
    `save it as GRO or PDB, with MDAnalysis or gmx trjconv; or for its first frame, ${python('MDAnalysis.Universe(FILE).atoms.positions')}`,
  ],
  [/^CDF[\x01\x02\x05]/, 'NetCDF', `convert it with xarray.open_dataset(FILE).to_dataframe().to_csv("out.csv"); or ${python('xarray.open_dataset(FILE).to_dataframe()')}`],
  [
    /^\x89HDF|^\x0e\x03\x13\x01/,
    'HDF, such as HDF5, NetCDF-4 or h5ad',
    `save the coordinates as CSV or .npy, with h5py, xarray or anndata; or ${python('h5py.File(FILE)[NAME][:]')}`,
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
  [/^(SIMPLE *= +T|XTENSION= ')/, 'FITS', CATALOGUE],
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
  [/<VOTABLE[\s>]/, 'a VOTable', CATALOGUE],
  [/<TrainingCenterDatabase[\s>]/, 'TCX', 'convert it to GPX with gpsbabel'],
  [/<VTKFile[\s>]/, 'VTK', MESHIO],
  [/<!DOCTYPE html|<(html|table)[\s>]/i, 'HTML', 'convert its table with pandas.read_html(FILE)[0].to_csv("out.csv")'],
  [/<qgis[\s>]/, 'a QGIS project', 'pass the file that its layer comes from'],
  [/<Workbook[\s>]/, 'an XML spreadsheet', 'save it as xlsx or CSV'],
];

/**
 * Text that would otherwise be taken for a table or for JSON, with advice that leads to a wrong answer. The patterns
 * are for its first lines, without indentation, empty lines or comments that start with #.
 */
const UNREAD_TEXT: Unread[] = [
  [
    /^\{(?![^]*"type"\s*:\s*"Feature(Collection)?")(?=[^]*"(features|fields|fieldAliases)"\s*:)[^]*("esri(Geometry|FieldType)\w+"|"features"\s*:\s*\[\s*\{\s*("geometry"\s*:\s*\{\s*"(x|rings|paths)"[^}]*\}\s*,\s*"attributes"|"attributes"\s*:[^]*"geometry")|"spatialReference"\s*:\s*\{\s*"(wkid|wkt|latestWkid)")/,
    'Esri JSON',
    `${OGR}, or ask the server for f=geojson`,
  ],
  [
    /^data_[^\s,;|]*\n(?=(loop_\n)?_)[^]*^_rln/m,
    'a STAR file',
    'convert it with starfile.read(FILE).to_csv("out.csv")',
  ],
  [/^data_[^\s,;|]*\n(loop_\n)?_\w+\./, 'mmCIF', 'convert it with gemmi convert FILE out.pdb'],
  [/^data_[^\s,;|]*\n(loop_\n)?_/m, 'CIF', ASE],
  [/^(.*\n){0,3}\d[\d ]+V[23]000\n/, 'an SDF or MOL file', OBABEL],
  [/^@<TRIPOS>/m, 'MOL2', OBABEL],
  [
    /^(.*\n){1,2}([-+.\de]+\s+[-+.\de]+\s+[-+.\de]+\n){3}(.*\n)?\d[\d \t]*\n(s.*\n)?(d|c|k)[a-z]*\b/i,
    'a POSCAR or another structure of VASP',
    ASE,
  ],
  [/^(CRYSTAL|SLAB|ANIMSTEPS \d+)\n(PRIMVEC|CRYSTAL)/, 'XSF', ASE],
  [
    /^(ATOMIC_POSITIONS|%block positions_)|^(atom(_frac)?|lattice_vector)( +-?\d+\.\d+){3}/im,
    'the input of a program for electronic structure',
    ASE,
  ],
  [
    /^(.*\n){0,2}-?\d+( +-?\d+\.\d+){3}( +1)?\n(-?\d+( +-?\d+\.\d+){3}\n){3}\d+( +-?\d+\.\d+){4}\n/,
    'a Gaussian cube',
    ASE,
  ],
  [
    /^((HEADER|TITLE|COMPND|REMARK|CRYST1|MODEL)\b.*\n)*(ATOM|HETATM) +\d+ +[A-Z\d]\S* +[A-Z]/,
    'PQR, or PDB with its columns out of place',
    'convert it with obabel FILE -O out.pdb',
  ],
  [
    /^(PSF\b.*\n\d+ !NTITLE|%VERSION +VERSION_STAMP|\[ (moleculetype|defaults) \])/,
    'a molecular topology',
    'pass the file of coordinates, as GRO, PDB or XYZ',
  ],
  [/^((mtllib|usemtl|[ogs]) .*\n)*v( +[-+.\de]+){3,7}\n((v[nt]?|[fl]) .*\n){2}/, 'a Wavefront OBJ mesh', MESHIO],
  [/^(units|dimension|boundary)\s[^]*^atom_style\s/m, 'an input script of LAMMPS', 'pass its data file or a dump'],
  [/^solid\b.*\nfacet normal/i, 'an STL mesh', MESHIO],
  [/^C?N?OFF\s\d+ +\d+ +\d+\n/, 'an OFF mesh', MESHIO],
  [/^ncols\s+\d+\nnrows\s/i, 'an Esri ASCII grid', 'convert it with gdal_translate -of XYZ FILE out.txt'],
  [
    /^(.*\n)?(\$[A-Z]{5},.*\*[\dA-F]{2}\n){2}/,
    'an NMEA log',
    'convert it with gpsbabel -i nmea -f FILE -o gpx -F out.gpx',
  ],
  [/^Byte-by-byte Description of file/m, 'a machine-readable table of the CDS or the AAS', astropy('ascii.cds')],
  [/^\\begin\{(tabular|deluxetable)/m, 'LaTeX', astropy('ascii.latex')],
  [/^([A-Z][A-Z\d_ -]{7}= .*\n){3}/, 'a FITS header', `pass the table that it describes: ${astropy('fits')}`],
  [
    /^(%.*\n)*@relation\s/i,
    'ARFF',
    'convert it with pandas.DataFrame(scipy.io.arff.loadarff(FILE)[0]).to_csv("out.csv")',
  ],
  [
    /^(\*network.*\n)?\*vertices\s+\d/i,
    'a Pajek network',
    'save it as GraphML, with networkx.read_pajek and write_graphml',
  ],
  [
    /^(Creator .*\n)?(Version .*\n)?graph\s+\[/,
    'a network in GML',
    'save it as GraphML, with networkx.read_gml and write_graphml',
  ],
  [
    /^(strict )?(di)?graph\b[^\n{]*\s?\{/,
    'a Graphviz graph',
    'save it as GraphML, with networkx.nx_pydot.read_dot and write_graphml',
  ],
  [
    /^((--|\/\*|SET |PRAGMA |BEGIN|DROP |SELECT ).*\n)*(CREATE TABLE|INSERT INTO) [^\n(]+\(/,
    'SQL',
    'load it into its database, and export the table as CSV',
  ],
  [/^\{\\rtf/, 'RTF', 'save it as plain text'],
  [
    /^(%YAML .*\n)?(---.*\n)?(?=- [[{]|(- )?[a-z_"][^\n:]*:\s)(?=[^]*(^|\n)(- |[\w-]+:\n|[xy]: ))((- .*|(?!- )[\w"' .-]+:( .*)?|---|\.\.\.)\n){2,}$/i,
    'YAML',
    'convert it to JSON, as with yq -o json FILE',
  ],
  [
    /^([\w.-]+ *= *.*\n)*\[\[?[a-z][\w. -]*\]\]?\n((\[.*\]|[\w.-]+ *=.*)\n)+$/i,
    'TOML or INI',
    'save the sites as CSV or JSON',
  ],
];

const refusal = (name: string, remedy: string): InputError =>
  new InputError(`the file is ${name}, which diskgraph does not read: ${remedy}`);

export const geodatabaseRefusal = (): InputError =>
  refusal('a File Geodatabase, or part of one', 'convert it with ogr2ogr out.gpkg FOLDER.gdb');

export function refuseUnread({ magic, extension }: File): void {
  if (/^gdb(table|tablx|indexes)$/.test(extension)) throw geodatabaseRefusal();
  if (extension === 'stl') throw refusal('an STL mesh', MESHIO);
  const start = String.fromCharCode(...magic);
  if (extension === 'h5ad' && start.startsWith('\x89HDF'))
    throw refusal('AnnData, in HDF5', python('anndata.read_h5ad(FILE, backed="r").obsm["spatial"]'));
  const found = UNREAD.find(([pattern]) => pattern.test(start));
  if (found) throw refusal(found[1], found[2]);
}

function findUnreadText({ head, options }: TextFile): Unread | undefined {
  // Most files start with a plain header of a CSV, and need not wait for the patterns to compile.
  if (options.format !== undefined || /^[\w"]+([,;\t][\w"]+)+[\r\n]/.test(head)) return undefined;
  const lines = head.split(/[\r\n]+/).map((line) => line.trim());
  // A long head may end in the middle of a line.
  const whole = head.length > 8000 && lines.length > 10 ? lines.slice(0, -1) : lines;
  const text = `${whole.filter((line) => line !== '' && line[0] !== '#').join('\n')}\n`;
  return UNREAD_TEXT.find(([pattern]) => pattern.test(text));
}

export function isUnreadText(file: TextFile): boolean {
  return findUnreadText(file) !== undefined;
}

export function refuseText(file: TextFile): never {
  const [, name, remedy] = findUnreadText(file) as Unread;
  throw refusal(name, remedy);
}

export function refuseXml({ head }: { head: string }): never {
  const found = UNREAD_XML.find(([pattern]) => pattern.test(head));
  if (found) throw refusal(found[1], found[2]);
  throw new InputError('the file is XML or HTML, but not GraphML, KML or GPX: save the sites as CSV or GeoJSON');
}
