/**
 * A Shapefile lists a shape's rings in any order, and writers do not all wind them as they should. So containment
 * decides: a ring's parent is the smallest ring around it, and a ring whose parent is a shell is a hole in it.
 */
type Positions = number[][];

interface Ring {
  positions: Positions;
  area: number;
  west: number;
  south: number;
  east: number;
  north: number;
  /** A point inside it. Unlike a vertex, that cannot lie on a ring that it touches. */
  x: number;
  y: number;
  /** The polygon in which it is a hole, going by the enclosing rings processed so far. */
  holeIn: Positions[] | null;
}

const crossing = (a: number[], b: number[], y: number): number => a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]);

function measure(positions: Positions): Ring {
  let [west, south, east, north, area] = [Infinity, Infinity, -Infinity, -Infinity, 0];
  const [x0, y0] = positions[0];
  let previous = positions[0];
  for (const position of positions) {
    west = Math.min(west, position[0]);
    east = Math.max(east, position[0]);
    south = Math.min(south, position[1]);
    north = Math.max(north, position[1]);
    area += (previous[0] - x0) * (position[1] - y0) - (position[0] - x0) * (previous[1] - y0);
    previous = position;
  }
  const y = (south + north) / 2;
  const crossings: number[] = [];
  for (const position of positions) {
    if (previous[1] > y !== position[1] > y) crossings.push(crossing(previous, position, y));
    previous = position;
  }
  crossings.sort((a, b) => a - b);
  let [x, widest] = [(west + east) / 2, 0];
  for (let i = 1; i < crossings.length; i += 2)
    if (crossings[i] - crossings[i - 1] > widest)
      [x, widest] = [(crossings[i] + crossings[i - 1]) / 2, crossings[i] - crossings[i - 1]];
  return { positions, area: Math.abs(area), west, south, east, north, x, y, holeIn: null };
}

/** In rings sorted by y, the first whose point is at or above this y. */
function firstFrom(rings: Ring[], y: number): number {
  let [low, high] = [0, rings.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rings[middle].y < y) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Sorts the rings into an implicit k-d tree: the middle of each range splits it, by x and y in turn. */
function kdSort(rings: Ring[], byX: boolean): Ring[] {
  if (rings.length <= 1) return rings;
  rings.sort((a, b) => (byX ? a.x - b.x : a.y - b.y));
  const middle = rings.length >>> 1;
  return kdSort(rings.slice(0, middle), !byX).concat(rings[middle], kdSort(rings.slice(middle + 1), !byX));
}

/** The smaller rings whose boxes lie in this ring's box, sorted by y. */
function boxedIn(outer: Ring, tree: Ring[]): Ring[] {
  const { west, south, east, north, area } = outer;
  const found: Ring[] = [];
  const search = (from: number, to: number, byX: boolean): void => {
    if (from >= to) return;
    const middle = (from + to) >>> 1;
    const ring = tree[middle];
    if (ring.area < area && ring.west >= west && ring.east <= east && ring.south >= south && ring.north <= north)
      found.push(ring);
    if (byX ? west <= ring.x : south <= ring.y) search(from, middle, !byX);
    if (byX ? east >= ring.x : north >= ring.y) search(middle + 1, to, !byX);
  };
  search(0, tree.length, true);
  return found.sort((a, b) => a.y - b.y);
}

/**
 * The candidates inside a ring, by the even-odd rule. They are sorted by y, so each edge is tested only against those
 * in its range of y.
 */
function inside({ positions }: Ring, candidates: Ring[]): Ring[] {
  if (candidates.length === 0) return candidates;
  const odd = new Uint8Array(candidates.length);
  let a = positions[positions.length - 1];
  for (const b of positions) {
    const top = Math.max(a[1], b[1]);
    for (let i = firstFrom(candidates, Math.min(a[1], b[1])); i < odd.length && candidates[i].y < top; i++)
      if (crossing(a, b, candidates[i].y) > candidates[i].x) odd[i] ^= 1;
    a = b;
  }
  return candidates.filter((_, i) => odd[i] === 1);
}

/** The rings as polygons, each a shell and then its holes. Shells keep the file's order. No ring may be empty. */
export function nestRings(parts: Positions[]): Positions[][] {
  if (parts.length === 1) return [parts];
  const rings = parts.map(measure);
  const tree = kdSort([...rings], true);
  const polygons = new Map<Ring, Positions[]>();
  // Larger rings come first, so the last to claim a ring is its parent.
  for (const ring of rings.toSorted((a, b) => b.area - a.area)) {
    const polygon = ring.holeIn ? null : [ring.positions];
    if (polygon) polygons.set(ring, polygon);
    ring.holeIn?.push(ring.positions);
    for (const inner of inside(ring, boxedIn(ring, tree))) inner.holeIn = polygon;
  }
  return rings.map((ring) => polygons.get(ring)).filter((polygon) => polygon !== undefined);
}
