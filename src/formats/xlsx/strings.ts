/** A workbook's texts, shared or inline. */
import { TextList } from '../../base/texts.js';
import type { Source } from '../bytes/source.js';
import { scan, type XmlHandler } from './xml.js';

/** `_x000D_` is a character that XML cannot hold, and `_x005F_` the underscore of what only looks like one. */
export function withoutEscapes(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Joins the runs of a rich text, but for the phonetic ones. */
export class RichText implements XmlHandler {
  private gathered = '';
  private inText = false;
  private phonetic = false;

  open(name: string): void {
    if (name === 't') this.inText = !this.phonetic;
    else if (name === 'rPh') this.phonetic = true;
  }

  close(name: string): void {
    if (name === 't') this.inText = false;
    else if (name === 'rPh') this.phonetic = false;
  }

  text(text: string): void {
    if (this.inText) this.gathered += text;
  }

  /** The text since the last call. */
  take(): string {
    const text = withoutEscapes(this.gathered);
    this.gathered = '';
    return text;
  }
}

export async function readSharedStrings(part: Source): Promise<TextList> {
  const strings = new TextList();
  const rich = new RichText();
  await scan(part, {
    open: (name) => rich.open(name),
    text: (text) => rich.text(text),
    close: (name) => (name === 'si' ? strings.push(rich.take()) : rich.close(name)),
  });
  return strings;
}
