/** A dBASE table: a header, 32 bytes for each field, and records of one length, each after a flag for deletion. */
import { decode, isUtf8 } from '../../base/texts.js';
import { fromDecimal, fromInteger } from '../cells/binary-values.js';
import { damaged, viewOf } from '../bytes/source.js';
import type { Decoder, Encoding } from '../bytes/encoding.js';

interface Field {
  name: string;
  type: string;
  offset: number;
  length: number;
}

const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;

function beforeNul(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

/** An empty number is spaces or asterisks. */
function numberOf(text: string): number | bigint | string | null {
  if (/^\**$/.test(text)) return null;
  if (/^-?\d{16,}$/.test(text)) return fromInteger(BigInt(text));
  const value = Number(text.replace(',', '.'));
  return Number.isNaN(value) ? text : value;
}

export class Dbf {
  readonly fields: Field[] = [];
  readonly count: number;
  private readonly start: number;
  private readonly recordLength: number;
  private readonly decoder: Decoder | undefined;

  constructor(
    private readonly bytes: Uint8Array,
    encoding: Encoding | undefined,
  ) {
    if (bytes.length < 32) throw damaged('.dbf file', 'it has no header');
    const view = viewOf(bytes);
    this.count = view.getUint32(4, true);
    this.start = view.getUint16(8, true);
    this.recordLength = view.getUint16(10, true);
    if (this.start + this.count * this.recordLength > bytes.length) throw damaged('.dbf file', 'it ends early');
    this.decoder = encoding?.name === 'utf-8' ? undefined : encoding?.decoder;
    let offset = 1;
    for (let at = 32; at + 32 <= this.start && bytes[at] !== END_OF_FIELDS; at += 32) {
      const name = this.text(bytes.subarray(at, at + 11));
      this.fields.push({ name, type: String.fromCharCode(bytes[at + 11]), offset, length: bytes[at + 16] });
      offset += bytes[at + 16];
    }
    if (offset > this.recordLength) throw damaged('.dbf file', 'its fields do not fit its records');
  }

  isDeleted(record: number): boolean {
    return this.bytes[this.start + record * this.recordLength] === DELETED;
  }

  /** Whether a cell is decoded as Windows-1252 only because it is not UTF-8 and no other code page is named. */
  isGuessed(record: number, field: number): boolean {
    return !this.decoder && this.fields[field].type === 'C' && !isUtf8(this.stored(record, field));
  }

  cell(record: number, field: number): unknown {
    const bytes = this.stored(record, field);
    const { type } = this.fields[field];
    if (type === 'I' && bytes.length === 4) return viewOf(bytes).getInt32(0, true);
    if (type === 'B' && bytes.length === 8) return viewOf(bytes).getFloat64(0, true);
    if (type === 'Y' && bytes.length === 8) return fromDecimal(viewOf(bytes).getBigInt64(0, true), 4);
    const text = this.text(bytes);
    if (type === 'N' || type === 'F') return numberOf(text);
    if (type === 'L') return /^[TYFN]$/i.test(text) ? /[TY]/i.test(text) : null;
    if (type === 'D') return /^0*$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
    // Memos and the like only point into another file.
    return type === 'C' ? text : null;
  }

  private stored(record: number, field: number): Uint8Array {
    const { offset, length } = this.fields[field];
    const at = this.start + record * this.recordLength + offset;
    return this.bytes.subarray(at, at + length);
  }

  private text(bytes: Uint8Array): string {
    const { decoder } = this;
    const stored = beforeNul(bytes);
    const isPlain = !decoder || stored.every((byte) => byte >= 32 && byte < 128);
    return (isPlain ? decode(stored) : decoder.write(stored) + (decoder.end() ?? '')).trim();
  }
}
