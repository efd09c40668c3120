/** A schema as a flat list of columns, and their cells, some rows at a time. */
import type { DecodedArray, FileMetaData, SchemaTree } from 'hyparquet';
import { assembleLists, assembleNested } from 'hyparquet/src/assemble.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { getMaxDefinitionLevel } from 'hyparquet/src/schema.js';
import { type Converter, converterOf } from './cells.js';
import { type Page, pagesOf } from './pages.js';

/** The nodes from the schema's root down to a column. */
export type Path = SchemaTree[];

/** Gives the cells of the next rows. */
export type ColumnReader = (rows: number) => unknown[];

const last = (path: Path): SchemaTree => path[path.length - 1];
const isVariant = ({ element }: SchemaTree): boolean => element.logical_type?.type === 'VARIANT';

export function columnName(path: Path): string {
  return last(path).path.join('.');
}

function descend(path: Path, enters: (node: SchemaTree) => boolean): Path[] {
  const node = last(path);
  return node.children.length > 0 && enters(node)
    ? node.children.flatMap((child) => descend([...path, child], enters))
    : [path];
}

/** A struct's fields are columns, unless it is named `whole`. A list or a map is one cell. */
export function columnsOf(root: SchemaTree, whole: string | undefined): Path[] {
  const isStruct = ({ element, path }: SchemaTree): boolean =>
    !element.converted_type && !element.logical_type && element.repetition_type !== 'REPEATED' && path[0] !== whole;
  return root.children.flatMap((child) => descend([root, child], isStruct));
}

export function columnReader(file: Uint8Array, metadata: FileMetaData, path: Path): ColumnReader {
  const node = last(path);
  const leaves = descend(path, () => true).map((leaf) => new Leaf(file, metadata, leaf));
  if (node.children.length === 0 && node.element.repetition_type !== 'REPEATED') return (rows) => leaves[0].flat(rows);
  // Each optional struct above the column wraps its cell in an array, which is empty where the struct is null.
  const depth = getMaxDefinitionLevel(path.slice(0, -1));
  return (rows) => {
    const parts = new Map(leaves.map((leaf) => [columnName(leaf.path), leaf.nested(rows)]));
    assembleNested(parts, node, DEFAULT_PARSERS, depth);
    let cells = parts.get(columnName(path)) as unknown[];
    for (let level = 0; level < depth; level++) cells = cells.map((cell) => (cell as unknown[] | undefined)?.[0]);
    return cells;
  };
}

function* allPages(file: Uint8Array, metadata: FileMetaData, path: Path): Generator<Page, void> {
  const names = last(path).path;
  for (const group of metadata.row_groups) {
    const chunk = group.columns.find(({ meta_data: about }) =>
      names.every((name, i) => about?.path_in_schema[i] === name),
    );
    if (!chunk?.meta_data || chunk.file_path) throw new Error(`the column ${columnName(path)} is not in this file`);
    yield* pagesOf(file, chunk.meta_data, path);
  }
}

/** A place in one stored column, which moves on through its pages and row groups. */
class Leaf {
  private readonly pages: Iterator<Page, void>;
  private readonly convert: Converter;
  private readonly defined: number;
  private page: Page = { entries: 0, repetitions: null, definitions: null, values: () => null };
  private entry = 0;
  private value = 0;

  constructor(
    file: Uint8Array,
    metadata: FileMetaData,
    readonly path: Path,
  ) {
    const { element } = last(path);
    const isEncoded =
      path.some(isVariant) && element.type === 'BYTE_ARRAY' && !element.logical_type && !element.converted_type;
    this.pages = allPages(file, metadata, path);
    this.convert = isEncoded ? (bytes: Uint8Array) => bytes : converterOf(element);
    this.defined = getMaxDefinitionLevel(path);
  }

  /** For a column with one entry a row. */
  flat(rows: number): unknown[] {
    const cells: unknown[] = [];
    while (cells.length < rows) {
      if (!this.hasEntry()) throw new Error('a column ends early');
      cells.push(this.takeDefinition() === this.defined ? this.takeValue() : null);
    }
    return cells;
  }

  /** For any column. A row may go on in the next page. */
  nested(rows: number): DecodedArray {
    const [repetitions, definitions, values]: [number[], number[], unknown[]] = [[], [], []];
    let started = 0;
    while (this.hasEntry()) {
      const repetition = this.page.repetitions?.[this.entry] ?? 0;
      if (repetition === 0 && ++started > rows) break;
      const definition = this.takeDefinition();
      repetitions.push(repetition);
      definitions.push(definition);
      if (definition === this.defined) values.push(this.takeValue());
    }
    if (started < rows) throw new Error('a column ends early');
    return assembleLists([], definitions, repetitions, values, this.path);
  }

  private hasEntry(): boolean {
    while (this.entry === this.page.entries) {
      const next = this.pages.next();
      if (next.done) return false;
      this.page = next.value;
      this.entry = this.value = 0;
    }
    return true;
  }

  private takeDefinition(): number {
    const entry = this.entry++;
    return this.page.definitions?.[entry] ?? 0;
  }

  private takeValue(): unknown {
    const stored = this.page.values(this.value++);
    if (stored === undefined) throw new Error('a value is missing');
    return this.convert(stored as never);
  }
}
