/** A listener for the JSON scanner that builds only the selected values, and skips the rest. */
import { BadRow } from '../table/table.js';
import { type Listener, scalarAt } from './scanner.js';

/** A step to every item of an array, or every member of an object. */
export const EACH = null;

export type Path = readonly (string | typeof EACH)[];

/** Receives a value, with its key if it is an object's member, and its line if it is a top-level value. */
export type Take = (value: unknown, key: string, line: number) => void;

/** Which parts of a value are wanted. */
export class Selection {
  readonly members = new Map<string | typeof EACH, Selection>();
  whole = false;
  /** If set, it receives each value at this path, which is then not retained. */
  take: Take | null = null;

  /** The selection at the end of a path, which is added if need be. */
  at(path: Path): Selection {
    return path.reduce<Selection>((parent, key) => {
      const child = parent.members.get(key) ?? new Selection();
      parent.members.set(key, child);
      return child;
    }, this);
  }
}

const ALL = Object.assign(new Selection(), { whole: true });

/** What lies deeper is left out, so that a cell can be printed without overflowing the stack. */
const MOST_DEPTH = 200;

type Container = unknown[] | Record<string, unknown>;

/** An array or object whose closing bracket has not come yet. */
interface OpenValue {
  selection: Selection;
  /** The container being built; null if it only encloses the selected values. */
  value: Container | null;
  key: string;
  isArray: boolean;
  /** Whether it is within a geometry's coordinates, where a long integer becomes a number rather than a bigint. */
  inCoordinates: boolean;
}

export class Picker implements Listener {
  private readonly stack: OpenValue[] = [];
  private skipping = 0;
  private name = '';
  private text: unknown;

  /** @param onBadText - Gets a `BadRow` for each damaged text of a sequence. */
  constructor(
    private readonly root: Selection,
    private readonly onBadText?: Take,
  ) {}

  open(isArray: boolean): void {
    const parent: OpenValue | undefined = this.stack[this.stack.length - 1];
    const selection = this.skipping > 0 || this.stack.length === MOST_DEPTH ? undefined : this.next(parent);
    if (!selection) {
      this.skipping++;
      return;
    }
    const value = parent?.value || selection.take ? (isArray ? [] : {}) : null;
    const inCoordinates = parent !== undefined && (parent.isArray ? parent.inCoordinates : this.name === 'coordinates');
    this.stack.push({ selection, value, key: this.name, isArray, inCoordinates });
  }

  close(): void {
    if (this.skipping > 0) {
      this.skipping--;
      return;
    }
    const { selection, value, key } = this.stack.pop() as OpenValue;
    if (this.stack.length === 0) this.text = value;
    else this.put(this.stack[this.stack.length - 1], selection, key, value);
  }

  key(name: string): void {
    this.name = name;
  }

  scalar(bytes: Uint8Array, from: number, to: number): void {
    if (this.skipping > 0) return;
    const parent = this.stack[this.stack.length - 1];
    const selection = this.next(parent);
    if (!selection) return;
    const value = scalarAt(bytes, from, to);
    this.put(parent, selection, this.name, parent.inCoordinates && typeof value === 'bigint' ? Number(value) : value);
  }

  accept(line: number): void {
    this.root.take?.(this.text, '', line);
  }

  reject(line: number, problem: string): void {
    this.stack.length = this.skipping = 0;
    this.onBadText?.(new BadRow(problem), '', line);
  }

  private next(parent: OpenValue | undefined): Selection | undefined {
    if (!parent) return this.root;
    const { whole, members } = parent.selection;
    return whole ? ALL : ((parent.isArray ? undefined : members.get(this.name)) ?? members.get(EACH));
  }

  private put({ value: container }: OpenValue, selection: Selection, key: string, value: unknown): void {
    if (!container) selection.take?.(value, key, 0);
    else if (Array.isArray(container)) container.push(value);
    else if (key === '__proto__') Object.defineProperty(container, key, { value, enumerable: true, writable: true });
    else container[key] = value;
  }
}
