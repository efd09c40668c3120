/** Text that is put together as UTF-8 bytes, since a string for each cell would cost more than finding the links does. */
import { NUMBER_BYTES, writeNumber } from './digits.js';

const encoder = new TextEncoder();

/** Bytes are copied eight at a time, so every buffer has this many to spare after its text. */
const SPARE = 8;

export class TextBuffer {
  length = 0;
  private bytes = new Uint8Array(64);
  private view = new DataView(this.bytes.buffer);
  private capacity = this.bytes.length - SPARE;

  /** Encodes a text that is appended many times. */
  static of(text: string): TextBuffer {
    return new TextBuffer().text(text);
  }

  text(text: string): this {
    this.reserve(3 * text.length);
    const { bytes, length } = this;
    let ascii = 0;
    for (let code; ascii < text.length && (code = text.charCodeAt(ascii)) < 128;) bytes[length + ascii++] = code;
    this.length += ascii;
    if (ascii < text.length) this.length += encoder.encodeInto(text.slice(ascii), bytes.subarray(this.length)).written;
    return this;
  }

  byte(byte: number): this {
    this.reserve(1);
    this.view.setUint8(this.length++, byte);
    return this;
  }

  /** Appends a number as `String` writes it. */
  number(value: number): this {
    this.reserve(NUMBER_BYTES);
    const end = writeNumber(this.view, this.length, value);
    if (end < 0) return this.text(String(value));
    this.length = end;
    return this;
  }

  /** Appends the whole of another buffer. */
  append(other: TextBuffer): this {
    return this.appendPart(other, 0, other.length);
  }

  appendPart(other: TextBuffer, from: number, count: number): this {
    this.reserve(count);
    const { view, length } = this;
    const source = other.view;
    for (let i = 0; i < count; i += 8) {
      view.setInt32(length + i, source.getInt32(from + i, true), true);
      view.setInt32(length + i + 4, source.getInt32(from + i + 4, true), true);
    }
    this.length = length + count;
    return this;
  }

  byteAt(at: number): number {
    return this.bytes[at];
  }

  /** Returns a copy of the bytes, and empties the buffer. */
  take(): Uint8Array<ArrayBuffer> {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  private reserve(count: number): void {
    if (this.length + count > this.capacity) this.grow(this.length + count);
  }

  private grow(needed: number): void {
    const larger = new Uint8Array(2 * needed + SPARE);
    larger.set(this.bytes);
    [this.bytes, this.view, this.capacity] = [larger, new DataView(larger.buffer), 2 * needed];
  }
}
