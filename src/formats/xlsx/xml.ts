/**
 * A streaming scanner for the XML of a workbook's parts. Names lose their namespace prefixes. The other XML formats use
 * saxes, with which a large sheet takes more than twice as long.
 */
import { damaged, type Source } from '../bytes/source.js';

export interface Attributes {
  get(name: string): string | undefined;
}

export interface XmlHandler {
  /** The attributes are valid only during the call. */
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

/** Characters in one tag or text. Excel allows a cell 32,767. */
const LONGEST = 2 ** 24;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const [BANG, QUOTE, APOSTROPHE, SLASH, COLON, EQUALS, GREATER, QUESTION] = [...'!"\'/:=>?'].map((sign) =>
  sign.charCodeAt(0),
);

/** Scans a part, and pauses after each piece of it, so that the caller can take what the handler has gathered. */
export async function* scanInSteps(part: Source, handler: XmlHandler): AsyncGenerator<void, void> {
  const [first, second] = await part.peek(2);
  const encoding = first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  const decoder = new TextDecoder(encoding);
  const scanner = new Scanner(handler);
  for await (const chunk of part) {
    for (let at = 0; at < chunk.length;) {
      // Pieces grow with the unfinished text, so that a long one is rescanned only a few times.
      const piece = chunk.subarray(at, (at += Math.max(2 ** 15, scanner.rest.length)));
      scanner.push(decoder.decode(piece, { stream: true }));
      yield;
    }
  }
  if (scanner.depth !== 0 || scanner.rest.includes('<')) throw damaged('workbook', 'its XML ends early');
}

export async function scan(part: Source, handler: XmlHandler): Promise<void> {
  const steps = scanInSteps(part, handler);
  while (!(await steps.next()).done);
}

function withoutEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(\d+|x[\da-fA-F]+)|(amp|lt|gt|quot|apos));/g, (all, digits?: string, name?: string) => {
    if (name) return ENTITIES[name];
    const code = Number(`0${digits}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : all;
  });
}

class Scanner implements Attributes {
  /** The input that does not yet form a whole tag or text. */
  rest = '';
  depth = 0;
  private xml = '';
  /** For each attribute of the current tag: the start and end of its local name, and of its value. */
  private readonly spans: number[] = [];
  private spansUsed = 0;

  constructor(private readonly handler: XmlHandler) {}

  push(piece: string): void {
    const xml = (this.xml = [this.rest, piece].join(''));
    let at = 0;
    for (let start; (start = xml.indexOf('<', at)) >= 0;) {
      if (start > at) this.handler.text?.(withoutEntities(xml.slice(at, start)));
      at = start;
      const next = xml.charCodeAt(start + 1);
      const end = next === BANG || next === QUESTION ? this.nonElement(start) : this.tag(start, next === SLASH);
      if (end < 0) break;
      at = end;
    }
    this.rest = xml.slice(at);
    if (this.rest.length > LONGEST) throw damaged('workbook', 'a tag or a text does not end');
  }

  get(name: string): string | undefined {
    const { xml, spans } = this;
    for (let i = 0; i < this.spansUsed; i += 4) {
      if (spans[i + 1] - spans[i] === name.length && xml.startsWith(name, spans[i]))
        return withoutEntities(xml.slice(spans[i + 2], spans[i + 3]));
    }
    return undefined;
  }

  /** Reads a tag. Returns where it ends, or -1 if it has not all come. */
  private tag(start: number, closes: boolean): number {
    const { xml, spans, handler } = this;
    let name = '';
    let used = 0;
    // The last local name met is xml[from .. to).
    let from = start + (closes ? 2 : 1);
    let to = from;
    for (let at = from; at < xml.length; at++) {
      const code = xml.charCodeAt(at);
      if (code === COLON) {
        from = to = at + 1;
      } else if (code === QUOTE || code === APOSTROPHE) {
        spans[used++] = from;
        spans[used++] = to;
        spans[used++] = ++at;
        while (at < xml.length && xml.charCodeAt(at) !== code) at++;
        spans[used++] = at;
      } else if (code === GREATER) {
        name ||= xml.slice(from, to);
        this.spansUsed = used;
        if (!closes) {
          this.depth++;
          handler.open(name, this);
        }
        if (closes || xml.charCodeAt(at - 1) === SLASH) {
          this.depth--;
          handler.close?.(name);
        }
        return at + 1;
      } else if (code <= 32) {
        name ||= xml.slice(from, to);
      } else if (code !== EQUALS && code !== SLASH) {
        if (to !== at) from = at;
        to = at + 1;
      }
    }
    return -1;
  }

  /** The same for a comment, a declaration or a CDATA section. */
  private nonElement(start: number): number {
    const { xml } = this;
    const isData = xml.startsWith('<![CDATA[', start);
    const ending = isData ? ']]>' : xml.startsWith('<!--', start) ? '-->' : xml[start + 1] === '?' ? '?>' : '>';
    const end = xml.indexOf(ending, start + 2);
    if (end < 0) return -1;
    if (isData) this.handler.text?.(xml.slice(start + 9, end));
    return end + ending.length;
  }
}
