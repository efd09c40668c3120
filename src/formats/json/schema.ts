/**
 * Infers a JSON document's schema in one pass and in bounded memory. All items of an array share one node of the
 * schema.
 */
import { type Listener, type Scalar, scalarAt } from './scanner.js';

export const MOST_KEYS = 1000;
const MOST_SCHEMAS = 100_000;
const MOST_DEPTH = 12;

type Kind = 'object' | 'array' | 'scalar';

/** A summary of all the values found at one path of the document. */
export class Schema {
  /** The kind of the first value that is not null. */
  kind: Kind | null = null;
  /** How many of the values are not null. */
  count = 0;
  /** The first scalar; or all the names in a list `columns` near the top. */
  scalars: Scalar[] | null = null;
  members: Map<string, Schema> | null = null;
  /** The merged schema of the members beyond the limit on keys. */
  others: Schema | null = null;
  items: Schema | null = null;

  member(key: string): Schema | undefined {
    return this.members?.get(key);
  }

  entries(): [string, Schema][] {
    return [...(this.members ?? [])];
  }

  /** The first scalar under these keys. */
  scalar(...keys: string[]): Scalar | undefined {
    return keys.reduce<Schema | undefined>((schema, key) => schema?.member(key), this)?.scalars?.[0];
  }

  /** One schema for all the members, as if they were the items of an array. */
  merged(): Schema {
    const all = new Schema();
    for (const [, member] of this.entries()) all.absorb(member);
    if (this.others) all.absorb(this.others);
    return all;
  }

  private absorb(other: Schema): void {
    this.kind ??= other.kind;
    this.count += other.count;
    this.scalars ??= other.scalars;
    if (other.items) (this.items ??= new Schema()).absorb(other.items);
    if (other.others) (this.others ??= new Schema()).absorb(other.others);
    for (const [key, member] of other.entries()) {
      const members = (this.members ??= new Map<string, Schema>());
      if (!members.has(key) && members.size < MOST_KEYS) members.set(key, new Schema());
      (members.get(key) ?? (this.others ??= new Schema())).absorb(member);
    }
  }
}

/** A listener for the scanner that builds the schema. */
export class SchemaBuilder implements Listener {
  readonly root = new Schema();
  /** How many outermost values there are, good or bad. */
  texts = 0;
  private readonly parents: Schema[] = [];
  private readonly inArray: boolean[] = [];
  private tooDeep = 0;
  private name = '';
  private size = 0;

  open(isArray: boolean): void {
    if (this.tooDeep > 0 || this.parents.length === MOST_DEPTH) {
      this.tooDeep++;
      return;
    }
    const schema = this.next();
    schema.kind ??= isArray ? 'array' : 'object';
    schema.count++;
    this.parents.push(schema);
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
    const schema = this.next();
    if (bytes[from] === 0x6e) return;
    schema.kind ??= 'scalar';
    const isNames = this.name === 'columns' && schema.count < MOST_KEYS && this.parents.length <= 3;
    if (!schema.scalars || isNames) (schema.scalars ??= []).push(scalarAt(bytes, from, to));
    schema.count++;
  }

  accept(): void {
    this.texts++;
  }

  reject(): void {
    this.texts++;
    this.parents.length = this.inArray.length = this.tooDeep = 0;
  }

  private next(): Schema {
    const depth = this.parents.length;
    if (depth === 0) return this.root;
    const parent = this.parents[depth - 1];
    if (this.inArray[depth - 1]) return (parent.items ??= new Schema());
    const members = (parent.members ??= new Map<string, Schema>());
    let member = members.get(this.name);
    if (member) return member;
    if (members.size >= MOST_KEYS || this.size >= (depth > 2 ? 1 : 2) * MOST_SCHEMAS)
      return (parent.others ??= new Schema());
    members.set(this.name, (member = new Schema()));
    this.size++;
    return member;
  }
}
