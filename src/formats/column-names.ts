/** What a column's name says that it holds. */
import { findUnit, type Unit } from './units.js';

export type Role =
  'x' | 'y' | 'lon' | 'lat' | 'radius' | 'diameter' | 'range' | 'id' | 'source' | 'target' | 'length' | 'wkt';

/** For each role: the words that name it, even inside a longer name; and those that do so only alone. */
const WORDS: Record<Role, [string, string]> = {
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
  wkt: ['wkt', 'geometry geom thegeom'],
};

/** Words that add nothing to a name's meaning. */
const FILLER =
  /^(deg|degs|degree|degrees|dd|dec|decimal|wgs|wgs\d+|etrs\d*|nad\d*|84|utm|coord|coords|coordinate|pos|position|cent(er|re|roid)|point|gps|in)$/;

export interface ColumnName {
  role: Role | null;
  /** Whether the name says nothing else: "lon" and "LONGITUD_ETRS89" do not, "dme_longitude" does. */
  exact: boolean;
  unit: Unit | undefined;
}

/** A name without case, accents, spaces or punctuation. */
export function plainName(name: string): string {
  return wordsOf(name).join('');
}

function wordsOf(name: string): string[] {
  const spaced = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

const ROLES = (Object.keys(WORDS) as Role[]).map((role) => {
  const [anywhere, alone] = WORDS[role].map((words) => words.split(' ').filter(Boolean));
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
  return { role: (exact ?? partial)?.role ?? null, exact: exact !== undefined, unit };
}

/** Whether these cells name enough columns to be a table's header. */
export function namesColumns(cells: readonly string[], chosen: readonly string[]): boolean {
  const short = cells.filter((cell) => cell.length < 100);
  const roles = new Set(short.map((cell) => readName(cell).role));
  const pairs: Role[][] = [['x', 'y'], ['lon', 'lat'], ['source', 'target'], ['wkt']];
  if (pairs.some((pair) => pair.every((role) => roles.has(role)))) return true;
  return chosen.length > 0 && chosen.every((name) => short.some((cell) => plainName(cell) === plainName(name)));
}
