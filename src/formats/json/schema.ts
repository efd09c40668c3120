/** What a JSON file holds where, in bounded memory: all items of an array share one outline. */
import type { Listener } from './scanner.js';
import { type Scalar, scalarAt } from './tokens.js';

export const MOST_KEYS = 1000;
const MOST_OUTLINES = 100_000;
const MOST_DEPTH = 12;

type Kind = 'object' | 'array' | 'scalar';

/** All the values that are found at one path. */
export class Outline {
  /** That of the first value that is not null. */
  kind: Kind | null = null;
  /** How many are not null. */
  count = 0;
  /** The first scalar; or all the names in a list `columns` near the top. */
  scalars: Scalar[] | null = null;
  members: Map<string, Outline> | null = null;
  /** The members for which there was no room. */
  others: Outline | null = null;
  items: Outline | null = null;

  member(key: string): Outline | undefined {
    return this.members?.get(key);
  }

  entries(): [string, Outline][] {
    return [...(this.members ?? [])];
  }

  /** The first scalar under these keys. */
  scalar(...keys: string[]): Scalar | undefined {
    return keys.reduce<Outline | undefined>((outline, key) => outline?.member(key), this)?.scalars?.[0];
  }

  /** One outline for all the members, as if they were the items of an array. */
  merged(): Outline {
    const all = new Outline();
    for (const [, member] of this.entries()) all.absorb(member);
    if (this.others) all.absorb(this.others);
    return all;
  }

  private absorb(other: Outline): void {
    this.kind ??= other.kind;
    this.count += other.count;
    this.scalars ??= other.scalars;
    if (other.items) (this.items ??= new Outline()).absorb(other.items);
    if (other.others) (this.others ??= new Outline()).absorb(other.others);
    for (const [key, member] of other.entries()) {
      const members = (this.members ??= new Map<string, Outline>());
      if (!members.has(key) && members.size < MOST_KEYS) members.set(key, new Outline());
      (members.get(key) ?? (this.others ??= new Outline())).absorb(member);
    }
  }
}

/** Draws the outline of a file. */
export class Outliner implements Listener {
  readonly root = new Outline();
  /** How many outermost values there are, good or bad. */
  texts = 0;
  private readonly parents: Outline[] = [];
  private readonly inArray: boolean[] = [];
  private tooDeep = 0;
  private name = '';
  private size = 0;

  open(isArray: boolean): void {
    if (this.tooDeep > 0 || this.parents.length === MOST_DEPTH) {
      this.tooDeep++;
      return;
    }
    const outline = this.next();
    outline.kind ??= isArray ? 'array' : 'object';
    outline.count++;
    this.parents.push(outline);
    this.inArray.push(isArray);
  }

  close(): void {
    if (this.tooDeep > 0) {
      this.tooDeep--;
      return;
    }
    this.parents.pop();
    this.inArray.pop();
  }

  key(name: string): void {
    this.name = name;
  }

  scalar(bytes: Uint8Array, from: number, to: number): void {
    if (this.tooDeep > 0) return;
    const outline = this.next();
    if (bytes[from] === 0x6e) return;
    outline.kind ??= 'scalar';
    const isNames = this.name === 'columns' && outline.count < MOST_KEYS && this.parents.length <= 3;
    if (!outline.scalars || isNames) (outline.scalars ??= []).push(scalarAt(bytes, from, to));
    outline.count++;
  }

  accept(): void {
    this.texts++;
  }

  reject(): void {
    this.texts++;
    this.parents.length = this.inArray.length = this.tooDeep = 0;
  }

  private next(): Outline {
    const depth = this.parents.length;
    if (depth === 0) return this.root;
    const parent = this.parents[depth - 1];
    if (this.inArray[depth - 1]) return (parent.items ??= new Outline());
    const members = (parent.members ??= new Map<string, Outline>());
    let member = members.get(this.name);
    if (member) return member;
    if (members.size >= MOST_KEYS || this.size >= (depth > 2 ? 1 : 2) * MOST_OUTLINES)
      return (parent.others ??= new Outline());
    members.set(this.name, (member = new Outline()));
    this.size++;
    return member;
  }
}
