/** Guesses from a column's name what it holds (its *role*, such as longitude or radius), and in which unit. */
import { findAngleUnit, findUnit, type Unit } from '../cells/units.js';

export type Role =
  | 'x'
  | 'y'
  | 'z'
  | 'ra'
  | 'dec'
  | 'lon'
  | 'lat'
  | 'radius'
  | 'diameter'
  | 'range'
  | 'id'
  | 'source'
  | 'target'
  | 'length'
  | 'wkt';

/** For each role: the words that name it, even inside a longer name; and those that do so only alone. */
const WORDS: Partial<Record<Role, [string, string]>> = {
  x: ['x easting eastings xcoord xcoordinate xpos coordx posx utmx rechtswert', 'east'],
  y: ['y northing northings ycoord ycoordinate ypos coordy posy utmy hochwert', 'north'],
  lon: ['lon lng long longitude longitud longitudine langengrad laengengrad decimallongitude', 'lange laenge'],
  lat: ['lat latitude latitud latitudine breitengrad decimallatitude', 'breite'],
  radius: ['radius radii rayon raggio', 'r rad'],
  diameter: ['diameter diam diametre diametro durchmesser', 'dia dbh'],
  range: ['range', ''],
  id: ['', 'id'],
  source: ['source src', 'from u node1 id1 fromnodeid origin'],
  target: ['target dst', 'to v node2 id2 tonodeid dest destination'],
  length: ['', 'length weight distance'],
  wkt: ['wkt', 'geometry geom thegeom wkb wkbgeometry'],
};

/** Words that add nothing to a name's meaning. */
const FILLER =
  /^(deg|degs|degree|degrees|dd|dec|decimal|wgs|wgs\d+|etrs\d*|nad\d*|84|utm|coord|coords|coordinate|pos|position|cent(er|re|roid)|point|gps|in|1?e[5-7])$/;

/** Generic words. A name with only these beside its role ranks just below an exact one. */
const PLACE_WORDS = /^(location|loc|px|pixels?|global)$/;

/** Whole names, without their units, that give a role where no word does. */
const NAMES: [Role, RegExp][] = [
  ['x', /^(pxlcolinfullres|imagecol|xm)$/],
  ['y', /^(pxlrowinfullres|imagerow|ym)$/],
  [
    'z',
    /^(z|zcoord(inate)?|zpos|posz|coordz|(location|areashape)centerz|z(location|centroid)|(position|centroid|center|centre|global)z|zposition)$/,
  ],
  ['ra', /^(ra|rightascension|alpha(?=j2000))(j?2000|icrs|fk5)?(deg|degrees|h|hr|hrs|hours?|hms)?$/],
  ['dec', /^(dec|decl|declination|de(?=j2000|icrs|deg)|delta(?=j2000))(j?2000|icrs|fk5)?(deg|degrees|dms)?$/],
];

export interface ColumnName {
  role: Role | null;
  /**
   * Whether the name is just the role, apart from units and filler words: true for "lon" and "LONGITUD_ETRS89", false
   * for "dme_longitude".
   */
  exact: boolean;
  /** Among the columns of one role, the highest is the likeliest. */
  rank: number;
  unit: Unit | undefined;
}

/** A name without case, accents, spaces or punctuation. */
export function plainName(name: string): string {
  return wordsOf(name).join('');
}

export function wordsOf(name: string): string[] {
  // Unicode character classes take longer to compile than a small file takes to read, so ASCII names avoid them.
  const ascii = /^[ -~]*$/.test(name);
  const unaccented = ascii
    ? name
    : name
        .normalize('NFKD')
        .replace(/(?<=[\s_([/])A\u030a(?!\p{L})/u, 'angstrom')
        .replace(/\p{M}/gu, '');
  const spaced = unaccented.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  return spaced.split(ascii ? /[^a-z\d]+/ : /[^\p{L}\p{N}]+/u).filter(Boolean);
}

const ROLES = (Object.entries(WORDS) as [Role, string[]][]).map(([role, lists]) => {
  const [anywhere, alone] = lists.map((words) => words.split(' ').filter(Boolean));
  return { role, anywhere, any: [...anywhere, ...alone] };
});

export function readName(name: string): ColumnName {
  const words = wordsOf(name);
  const nautical = words.length > 2 ? findUnit(words.slice(-2).join(' ')) : undefined;
  // "in" is inches only at the end.
  const unitAt = words.findLastIndex(
    (word, i) => words.length > 1 && findUnit(word) && (word !== 'in' || i === words.length - 1),
  );
  const unit = nautical ?? (unitAt < 0 ? undefined : findUnit(words[unitAt]));
  const rest = nautical ? words.slice(0, -2) : words.filter((_, i) => i !== unitAt);
  const core = rest.filter((word) => !FILLER.test(word));
  const exact = ROLES.find(
    ({ role, any }) => any.includes(rest.join('')) || (role !== 'id' && any.includes(core.join(''))),
  );
  const partial = ROLES.find(({ anywhere }) => core.some((word) => anywhere.includes(word.replace(/\d+$/, ''))));
  if (exact) return { role: exact.role, exact: true, rank: 5, unit };
  if (partial) return { role: partial.role, exact: false, rank: rankOf(rest, core), unit };
  const named = NAMES.find(([, pattern]) => pattern.test(rest.join('')));
  return { role: named?.[0] ?? null, exact: false, rank: 0, unit };
}

/** Location_Center_X comes before Nuclei_Location_Center_X, that before AreaShape_Center_X, and that before BoundingBox_X. */
function rankOf(words: string[], core: string[]): number {
  if (core.filter((word) => !PLACE_WORDS.test(word)).length === 1) return 4;
  const name = words.join(' ');
  if (/\blocation center [xy]$/.test(name)) return 3;
  return /\b(cent(er|re|roid)|position) [xy]$|\b[xy] (cent(er|re|roid)|position)$/.test(name) ? 2 : 1;
}

/** The angle that a name such as "radius_arcsec" ends in. */
export function angleUnitOf(name: string): Unit | undefined {
  const words = wordsOf(name);
  return words.length > 1 ? findAngleUnit(words[words.length - 1]) : undefined;
}

/** The roles of a header's columns: first from each name alone, and then from names that make sense only as a set. */
export function readHeader(header: readonly string[]): ColumnName[] {
  const names = header.map(readName);
  const plain = header.map(plainName);
  const give = (role: Role, index: number): void => {
    if (index >= 0) names[index].role ??= role;
  };
  // scikit-image numbers the axes of an array: rows and columns, or planes, rows and columns.
  const axes = ['centroid0', 'centroid1', 'centroid2'].map((name) => plain.indexOf(name)).filter((index) => index >= 0);
  if (axes.length >= 2) axes.reverse().forEach((index, axis) => give((['x', 'y', 'z'] as const)[axis], index));
  // Pair up names such as reclat and reclong, which differ only in "lat" and "long".
  plain.forEach((name, index) => {
    const [, before, after] = /^(.*)lat(?:itude)?(.*)$/.exec(name) ?? [];
    const twins = before === undefined ? [] : ['lon', 'long', 'lng', 'longitude'].map((word) => before + word + after);
    const twin = twins.length > 0 ? plain.findIndex((other) => twins.includes(other)) : -1;
    if (twin < 0) return;
    give('lat', index);
    give('lon', twin);
  });
  return names;
}

/** Whether these cells name enough columns to be a table's header. */
export function namesColumns(cells: readonly string[], chosen: readonly string[]): boolean {
  const short = cells.filter((cell) => cell.length < 100);
  const roles = new Set(readHeader(short).map(({ role }) => role));
  const pairs: Role[][] = [['x', 'y'], ['lon', 'lat'], ['ra', 'dec'], ['source', 'target'], ['wkt']];
  if (pairs.some((pair) => pair.every((role) => roles.has(role)))) return true;
  return chosen.length > 0 && chosen.every((name) => short.some((cell) => plainName(cell) === plainName(name)));
}
