/**
 * Reads GraphML. This module and its XML parser load only when needed. It never expands a custom entity or fetches a
 * URL.
 */
import { SaxesParser, type SaxesTagPlain } from 'saxes';
import { FloatList, IntList } from '../../base/arrays.js';
import { InputError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { printable, quoted } from '../../base/words.js';
import { ASSUMED_ENCODING } from '../bytes/encoding.js';
import { tooLarge } from '../bytes/source.js';
import type { Unit } from '../cells/units.js';
import type { TextFile } from '../format.js';
import type { FormatOptions } from '../options.js';
import { localName } from '../xml/elements.js';
import { bestOf, lengthName, type LengthName, parseLength } from './lengths.js';
import type { LinkFile, LinkSummary } from './link-file.js';

export async function readGraphml(text: TextFile, file: LinkFile): Promise<LinkSummary> {
  const guessed = text.encoding === ASSUMED_ENCODING && text.options.encoding === undefined;
  const decoder = new TextDecoder(guessed ? 'windows-1252' : 'utf-8');
  const reader = new GraphmlReader(file, guessed);
  let started = false;
  for await (const chunk of text.bytes) {
    const part = decoder.decode(chunk, { stream: true });
    reader.write(started ? part : part.trimStart());
    started ||= part.trim() !== '';
  }
  return reader.finish();
}

class GraphmlReader {
  private readonly parser = new SaxesParser();
  private readonly options: FormatOptions;
  /** For each edge: source, target, 1 if it has a direction, and its line. Whether the graph is directed shows only at the end. */
  private readonly edges = new IntList();
  /** The edge attributes that could supply lengths; `keys` indexes them by the id of their <key>. */
  private readonly candidates: EdgeValues[] = [];
  private readonly keys = new Map<string, EdgeValues>();
  /** The `edgedefault` of each open graph. */
  private readonly defaults: boolean[] = [];
  private top: Record<string, string> | undefined;
  private nodes = 0;
  private inEdge = false;
  /**
   * The attribute that the open <key> declares; the one that the open <data> or <default> sets; and that element's text
   * so far.
   */
  private key: EdgeValues | undefined;
  private filling: EdgeValues | undefined;
  private text = '';
  private sinceTag = 0;
  private garbled = false;

  /** @param guessed - Whether the text is decoded as Windows-1252 only because nothing states its true encoding. */
  constructor(
    private readonly file: LinkFile,
    private readonly guessed: boolean,
  ) {
    const gather = (text: string): void => {
      if (this.filling) this.text += text;
    };
    this.options = file.options;
    this.parser.on('opentag', (tag) => this.open(tag));
    this.parser.on('closetag', ({ name }) => this.close(localName(name)));
    this.parser.on('text', gather);
    this.parser.on('cdata', gather);
    this.parser.on('error', ({ message }) =>
      this.fail(
        `the GraphML is damaged or cut off (${printable(message.replace(/^\d+:\d+: /, ''), 120)}): correct it, or save it again`,
      ),
    );
  }

  write(text: string): void {
    if ((this.sinceTag += text.length) > limits.documentBytes / 2)
      throw tooLarge(limits.documentBytes / 2, 'that is for one element, so leave out its data');
    this.parser.write(text);
  }

  finish(): LinkSummary {
    const { file, top, candidates } = this;
    const edges = this.edges.view();
    this.parser.close();
    let directed = this.options.directed === true || top?.edgedefault === 'directed';
    for (let at = 2; at < edges.length; at += 4) directed ||= edges[at] === 1;
    const lengths =
      bestOf(candidates.filter(({ measured }) => measured)) ?? bestOf(candidates.filter(({ given }) => given));
    this.addLinks(lengths, directed);
    const size = file.names.list.length;
    const check = (links: number): void => {
      if (size > this.nodes)
        file.warn(`${size - this.nodes} of the vertices that edges name are not declared as nodes`);
      if (top?.['parse.nodes']) file.checkCount('vertices', Number(top['parse.nodes']), size);
      if (top?.['parse.edges']) file.checkCount('links', Number(top['parse.edges']), edges.length / 4, links);
    };
    const columns = lengths && `length = ${quoted(lengths.name)}`;
    return { format: 'GraphML', columns, size, directed, unit: lengths?.unit, namesLengths: Boolean(lengths), check };
  }

  /** In a directed graph, an edge without a direction goes both ways. */
  private addLinks(lengths: EdgeValues | undefined, directed: boolean): void {
    const { file } = this;
    const edges = this.edges.view();
    for (let edge = 0; 4 * edge < edges.length; edge++) {
      if (lengths?.measured && lengths.firstBad?.edge === edge)
        file.noteBadLength(`line ${lengths.firstBad.line}`, lengths.firstBad.text);
      const source = edges[4 * edge];
      const target = edges[4 * edge + 1];
      const length = lengths ? lengths.values.values[edge] : NaN;
      file.add(source, target, length, edges[4 * edge + 3]);
      if (directed && edges[4 * edge + 2] === 0 && source !== target) file.links.add(target, source, length);
    }
  }

  private vertexIn({ name, attributes }: SaxesTagPlain, key: string): number {
    const id = attributes[key]?.trim() ?? this.fail(`the <${printable(name)}> has no ${key}: give it one`);
    if (this.guessed && /[^\0-\x7f]/.test(id)) this.file.noteLegacyName(id);
    if (!this.garbled && id.includes('\ufffd')) {
      this.garbled = true;
      this.file.warn(
        `line ${this.parser.line}: the name ${quoted(id)} is not in the file's encoding: name the right one, as in --encoding windows-1252`,
      );
    }
    return this.file.vertexNamed(id);
  }

  private declareKey({ id, for: owner = 'all', 'attr.name': name = '' }: Record<string, string>): void {
    const named = owner === 'edge' || owner === 'all' ? lengthName(name, this.file.prefersDistance) : null;
    if (!named) return;
    this.key = this.candidates.find(({ rank, unit }) => rank === named.rank && unit === named.unit);
    if (!this.key) this.candidates.push((this.key = new EdgeValues(named, this.edges.length / 4)));
    this.keys.set(id, this.key);
  }

  private open(tag: SaxesTagPlain): void {
    const { name, attributes } = tag;
    this.sinceTag = 0;
    switch (localName(name)) {
      case 'key':
        this.declareKey(attributes);
        break;
      case 'graph':
        if (this.top && this.defaults.length === 0)
          this.fail('the file has a second graph: save each in a file of its own');
        this.top ??= attributes;
        this.defaults.push(
          attributes.edgedefault ? attributes.edgedefault === 'directed' : this.options.directed === true,
        );
        break;
      case 'node':
        this.vertexIn(tag, 'id');
        this.nodes++;
        break;
      case 'edge':
        this.edges.push(this.vertexIn(tag, 'source'));
        this.edges.push(this.vertexIn(tag, 'target'));
        this.edges.push((attributes.directed ? /^(true|1)$/i.test(attributes.directed) : this.defaults.at(-1)) ? 1 : 0);
        this.edges.push(this.parser.line);
        for (const candidate of this.candidates) candidate.addEdge();
        this.inEdge = true;
        break;
      case 'data':
        this.filling = this.inEdge ? this.keys.get(attributes.key) : undefined;
        break;
      case 'default':
        this.filling = this.key;
        break;
      case 'hyperedge':
        this.fail('a hyperedge joins more than two vertices: replace it with edges');
    }
  }

  private close(name: string): void {
    if (name === 'default') this.filling?.setDefault(this.text.trim());
    if (name === 'data') this.filling?.set(this.text.trim(), this.parser.line);
    if (name === 'default' || name === 'data') {
      this.filling = undefined;
      this.text = '';
    }
    if (name === 'key') this.key = undefined;
    if (name === 'edge') this.inEdge = false;
    if (name === 'graph') this.defaults.pop();
  }

  private fail(problem: string): never {
    throw new InputError(`line ${this.parser.line}: ${problem}`);
  }
}

/**
 * The values of one edge attribute. NetworkX declares a separate <key> for each type, so several keys may share one of
 * these.
 */
class EdgeValues implements LengthName {
  readonly name: string;
  readonly rank: number;
  readonly unit: Unit | undefined;
  /** For each edge; NaN where it has no number. */
  readonly values = new FloatList();
  /** Whether any value is a number; and whether any is given at all. */
  measured = false;
  given = false;
  /** The first edge whose value is some other text. */
  firstBad: { edge: number; line: number; text: string } | null = null;
  private usual = NaN;

  /** @param edges - How many came before the key. */
  constructor({ name, rank, unit }: LengthName, edges: number) {
    [this.name, this.rank, this.unit] = [name, rank, unit];
    while (this.values.length < edges) this.values.push(NaN);
  }

  setDefault(text: string): void {
    const value = parseLength(text) ?? NaN;
    if (Number.isNaN(value)) return;
    this.usual = value;
    this.measured = true;
  }

  addEdge(): void {
    this.values.push(this.usual);
  }

  /** Sets the value of the last edge. An empty one leaves the default. */
  set(text: string, line: number): void {
    this.given = true;
    if (text === '') return;
    const edge = this.values.length - 1;
    const value = parseLength(text);
    this.values.values[edge] = value ?? NaN;
    this.measured ||= !Number.isNaN(value ?? NaN);
    if (value === null) this.firstBad ??= { edge, line, text };
  }
}
