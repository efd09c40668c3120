/** GraphML. This file and its parser load only when one is met. No entity is ever expanded, nor any address fetched. */
import { SaxesParser, type SaxesTagPlain } from 'saxes';
import { FloatList, IntList } from '../../arrays.js';
import { InputError } from '../../errors.js';
import { limits } from '../../limits.js';
import { printable } from '../../words.js';
import type { FormatOptions, TextFile } from '../format.js';
import { parseNumber } from '../numbers.js';
import { tooLarge } from '../source.js';
import type { LinkFile } from './link-file.js';
import type { Listed } from './link-list.js';

/** UTF-16 has been turned into UTF-8 already. */
export async function readGraphml({ bytes: text, head, encoding }: TextFile, file: LinkFile): Promise<Listed> {
  const reader = new GraphmlReader(file);
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(head)?.[1] ?? 'utf-8';
  const decoder = decoderFor(encoding === 'UTF-16' ? 'utf-8' : /^utf/i.test(declared) ? encoding || 'utf-8' : declared);
  let started = false;
  for await (const chunk of text) {
    const part = decoder.decode(chunk, { stream: true });
    reader.write(started ? part : part.trimStart());
    started ||= part.trim() !== '';
  }
  return reader.finish();
}

function decoderFor(label: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(label);
  } catch {
    throw new InputError(`the file declares the unknown encoding ${printable(label)}: save it as UTF-8`);
  }
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

class GraphmlReader {
  private readonly parser = new SaxesParser();
  private readonly options: FormatOptions;
  /** For each edge: source, target, and 1 if it has a direction. Whether the graph is directed shows only at the end. */
  private readonly edges = new IntList();
  private readonly lengths = new FloatList();
  /** The `edgedefault` of each open graph. */
  private readonly defaults: boolean[] = [];
  private top: Record<string, string> | undefined;
  private nodes = 0;
  private weightKey: string | undefined;
  private usualWeight = NaN;
  /** The open element that a weight would belong to, and the weight's text so far. */
  private owner: 'edge' | 'key' | null = null;
  private weight: string | null = null;
  private sinceTag = 0;

  constructor(private readonly file: LinkFile) {
    this.options = file.options;
    this.parser.on('opentag', (tag) => this.open(tag));
    this.parser.on('closetag', ({ name }) => this.close(localName(name)));
    this.parser.on('text', (text) => (this.weight = this.weight === null ? null : this.weight + text));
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

  finish(): Listed {
    const {
      file,
      top,
      edges: { values, length },
    } = this;
    this.parser.close();
    let directed = this.options.directed === true || top?.edgedefault === 'directed';
    for (let at = 2; at < length; at += 3) directed ||= values[at] === 1;
    for (let at = 0; at < length; at += 3) {
      file.links.add(values[at], values[at + 1], this.lengths.values[at / 3]);
      if (directed && values[at + 2] === 0 && values[at] !== values[at + 1])
        file.links.add(values[at + 1], values[at], this.lengths.values[at / 3]);
    }
    const size = file.names.list.length;
    const check = (links: number): void => {
      if (size > this.nodes)
        file.warn(`${size - this.nodes} of the vertices that edges name are not declared as nodes`);
      if (top?.['parse.nodes']) file.checkCount('vertices', Number(top['parse.nodes']), size);
      if (top?.['parse.edges']) file.checkCount('links', Number(top['parse.edges']), length / 3, links);
    };
    return { format: 'GraphML', size, directed, check };
  }

  private open({ name, attributes }: SaxesTagPlain): void {
    const required = (key: string): number =>
      this.file.vertexNamed(
        attributes[key]?.trim() ?? this.fail(`the <${printable(name)}> has no ${key}: give it one`),
      );
    this.sinceTag = 0;
    switch (localName(name)) {
      case 'key':
        if (
          !/^(length|weight)$/i.test(attributes['attr.name']) ||
          attributes.for === 'node' ||
          attributes.for === 'graph'
        )
          break;
        if (this.weightKey === undefined) [this.weightKey, this.owner] = [attributes.id, 'key'];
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
        required('id');
        this.nodes++;
        break;
      case 'edge':
        this.edges.push(required('source'));
        this.edges.push(required('target'));
        this.edges.push((attributes.directed ? /^(true|1)$/.test(attributes.directed) : this.defaults.at(-1)) ? 1 : 0);
        this.lengths.push(this.usualWeight);
        this.owner = 'edge';
        break;
      case 'data':
      case 'default':
        if (this.owner === 'key' || (this.owner === 'edge' && attributes.key === this.weightKey)) this.weight = '';
        break;
      case 'hyperedge':
        this.fail('a hyperedge joins more than two vertices: replace it with edges');
    }
  }

  private close(name: string): void {
    if (this.weight !== null && this.owner === 'key') this.usualWeight = parseNumber(this.weight, 'point');
    else if (this.weight !== null) this.lengths.values[this.lengths.length - 1] = parseNumber(this.weight, 'point');
    this.weight = null;
    if (name === this.owner) this.owner = null;
    if (name === 'graph') this.defaults.pop();
  }

  private fail(problem: string): never {
    throw new InputError(`line ${this.parser.line}: ${problem}`);
  }
}
