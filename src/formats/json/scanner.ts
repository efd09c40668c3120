/**
 * A streaming JSON tokenizer (RFC 8259). It validates the input chunk by chunk and reports tokens to a listener,
 * holding one token at a time and never recursing. As in the RFC, a *text* is a top-level value; a sequence has
 * several.
 */
import { InputError, LimitError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { decode } from '../../base/texts.js';
import { quoted } from '../../base/words.js';
import { POWERS_OF_TEN } from '../../geometry/decimal.js';
import { concatenate } from '../bytes/source.js';

export interface Listener {
  open(isArray: boolean): void;
  close(): void;
  key(name: string): void;
  /** Receives the bytes of a valid string (with its quotes), number or literal. */
  scalar(bytes: Uint8Array, from: number, to: number): void;
  /** A text, which is an outermost value, is complete. */
  accept(line: number): void;
  /** The current text of a sequence is invalid, and whatever was reported of it must be discarded. */
  reject(line: number, problem: string): void;
}

/** What may come next. */
const [TEXT, VALUE, FIRST_VALUE, KEY, FIRST_KEY, COLON, COMMA, SKIPPING] = [0, 1, 2, 3, 4, 5, 6, 7];
const EXPECTED = ['{ or [', 'a value', 'a value', 'a name in double quotes', 'a name in double quotes', 'a colon'];
const RECORD_SEPARATOR = 0x1e;
const MOST_DEPTH = 1_000_000;

export class Scanner {
  private state = TEXT;
  /** For each open bracket, the byte that closes it. */
  private readonly closers: number[] = [];
  private line = 1;
  private textLine = 1;
  private afterReturn = false;
  /** Whether a text is complete, but not yet accepted because invalid input might follow on its line. */
  private finished = false;
  private anyAccepted = false;
  /** What separates the texts of a sequence. After an error, scanning resumes at the next such delimiter. */
  private delimiter: 'none' | 'lines' | 'separators' = 'none';
  private held: Uint8Array[] = [];
  private heldBytes = 0;
  private retryAt = 0;
  /** The cache for `keyAt`, indexed by a 10-bit hash. */
  private readonly recentKeys = new Array<string>(1024).fill('');

  constructor(private readonly listener: Listener) {}

  /**
   * A token that is split across chunks is rescanned only when the buffered bytes have doubled, which keeps the time
   * linear.
   */
  push(chunk: Uint8Array): void {
    if (this.heldBytes + chunk.length < this.retryAt) {
      this.held.push(new Uint8Array(chunk));
      this.heldBytes += chunk.length;
      return;
    }
    const bytes = this.heldBytes > 0 ? concatenate([...this.held, chunk]) : chunk;
    const rest = new Uint8Array(bytes.subarray(this.scan(bytes, false)));
    if (rest.length > limits.lineBytes)
      throw new LimitError(
        `line ${this.line}: a JSON value is longer than the limit of ${limits.lineBytes / 2 ** 20} MiB: shorten it`,
      );
    this.held = [rest];
    this.heldBytes = rest.length;
    this.retryAt = 2 * rest.length;
  }

  end(): void {
    this.scan(concatenate(this.held), true);
    if (this.closers.length > 0) this.fail('it ends before its brackets are closed');
    this.accept();
  }

  /** Returns where the first incomplete token starts. */
  private scan(bytes: Uint8Array, last: boolean): number {
    const { closers, listener } = this;
    for (let at = 0; at < bytes.length;) {
      const byte = bytes[at];
      const { state } = this;
      if (byte <= 32 && this.space(byte)) {
        at++;
        continue;
      }
      this.afterReturn = false;
      const wantsValue = state === VALUE || state === FIRST_VALUE;
      let next = at + 1;
      if (state === SKIPPING) {
        // The rest of a bad text is passed over.
      } else if (byte === 0x22 && (wantsValue || state === KEY || state === FIRST_KEY)) {
        next = this.endOfString(bytes, at);
        if (next > bytes.length) return at;
        if (this.state !== SKIPPING) {
          if (wantsValue) listener.scalar(bytes, at, next);
          else listener.key(keyAt(bytes, at, next, this.recentKeys));
          this.state = wantsValue ? COMMA : COLON;
        }
      } else if (byte === 0x3a && state === COLON) {
        this.state = VALUE;
      } else if (byte === 0x2c && state === COMMA) {
        this.state = closers[closers.length - 1] === 0x5d ? VALUE : KEY;
      } else if ((byte === 0x7b || byte === 0x5b) && (wantsValue || state === TEXT)) {
        this.open(byte);
      } else if ((state === COMMA || state === FIRST_KEY || state === FIRST_VALUE) && byte === closers.at(-1)) {
        closers.pop();
        listener.close();
        this.finished = closers.length === 0;
        this.state = this.finished ? TEXT : COMMA;
      } else {
        next = endOfWord(bytes, at);
        if (next === bytes.length && !last) return at;
        if (wantsValue && isWord(bytes, at, next)) {
          listener.scalar(bytes, at, next);
          this.state = COMMA;
        } else this.unexpected(decode(bytes.subarray(at, Math.min(next, at + 80))));
      }
      at = next;
    }
    return bytes.length;
  }

  private open(bracket: number): void {
    if (this.state === TEXT) {
      this.accept();
      this.textLine = this.line;
    }
    if (this.closers.push(bracket + 2) > MOST_DEPTH)
      throw new LimitError(`line ${this.line}: the JSON is nested more than a million deep: flatten it`);
    this.listener.open(bracket === 0x5b);
    this.state = bracket === 0x5b ? FIRST_VALUE : FIRST_KEY;
  }

  /** Consumes a byte if it is white space or a record separator, and returns whether it was. */
  private space(byte: number): boolean {
    const breaks = byte === 10 || byte === 13;
    if (byte === RECORD_SEPARATOR && !this.anyAccepted && this.state === TEXT) this.delimiter = 'separators';
    if (breaks || byte === RECORD_SEPARATOR) {
      if (this.finished && this.delimiter === 'none' && !this.anyAccepted && this.line === this.textLine)
        this.delimiter = 'lines';
      if (!breaks || this.delimiter === 'lines') {
        if (this.closers.length > 0) this.fail('it ends before its brackets are closed');
        this.state = TEXT;
      }
      this.accept();
    }
    if (byte === 13 || (byte === 10 && !this.afterReturn)) this.line++;
    this.afterReturn = byte === 13;
    return breaks || byte === 32 || byte === 9 || byte === 0 || byte === RECORD_SEPARATOR;
  }

  /** Returns where a string ends or becomes invalid; or an index past the bytes if more input is needed. */
  private endOfString(bytes: Uint8Array, from: number): number {
    for (let at = from + 1; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === 0x22) return at + 1;
      if (byte < 32) {
        this.fail('a string has no closing quote, or holds a raw tab or line break');
        return at;
      }
      if (byte !== 0x5c) continue;
      const length = bytes[at + 1] === 0x75 ? 5 : 1;
      const escape = String.fromCharCode(...bytes.subarray(at + 1, at + 1 + length));
      if (escape.length < length && /^(u[\da-fA-F]*)?$/.test(escape)) break;
      if (!/^(["\\/bfnrt]|u[\da-fA-F]{4})$/.test(escape)) {
        this.fail('a backslash in a string starts no escape, and must be doubled');
        return at;
      }
      at += length;
    }
    return bytes.length + 1;
  }

  private unexpected(found: string): void {
    const expected = EXPECTED[this.state] ?? `a comma or ${this.closers.at(-1) === 0x5d ? ']' : '}'}`;
    this.fail(`${quoted(found)} stands where ${expected} should be`);
  }

  private accept(): void {
    if (!this.finished) return;
    this.finished = false;
    this.anyAccepted = true;
    this.listener.accept(this.textLine);
  }

  private fail(problem: string): void {
    if (this.delimiter === 'none' || !this.anyAccepted)
      throw new InputError(
        `the JSON is damaged or cut off at line ${this.line} (${problem}): correct it, or save it again`,
      );
    const begun = this.finished || this.closers.length > 0;
    this.listener.reject(begun ? this.textLine : this.line, `it is not valid JSON (${problem}): correct it`);
    this.closers.length = 0;
    this.finished = false;
    this.state = SKIPPING;
  }
}

export type Scalar = string | number | bigint | boolean | null;

const ENDS_WORD = new Uint8Array(256).fill(1, 0, 33);
for (const sign of ',:[]{}"') ENDS_WORD[sign.charCodeAt(0)] = 1;

function endOfWord(bytes: Uint8Array, from: number): number {
  let at = from + 1;
  if (ENDS_WORD[bytes[from]]) return at;
  while (at < bytes.length && !ENDS_WORD[bytes[at]]) at++;
  return at;
}

function endOfDigits(bytes: Uint8Array, from: number, to: number): number {
  let at = from;
  while (at < to && bytes[at] >= 0x30 && bytes[at] <= 0x39) at++;
  return at;
}

/** Whether a token is a number, true, false or null, or the NaN or Infinity that Python writes. */
function isWord(bytes: Uint8Array, from: number, to: number): boolean {
  const start = bytes[from] === 0x2d ? from + 1 : from;
  let at = endOfDigits(bytes, start, to);
  if (at === start) return /^(true|false|null|NaN|-?Infinity)$/.test(decode(bytes.subarray(from, to)));
  if (bytes[start] === 0x30 && at > start + 1) return false;
  if (at < to && bytes[at] === 0x2e) {
    const fraction = at + 1;
    at = endOfDigits(bytes, fraction, to);
    if (at === fraction) return false;
  }
  return at === to || /^e[+-]?\d+$/i.test(decode(bytes.subarray(at, to)));
}

/** The value of a valid token. NaN and Infinity are null, and an integer that a double may round is a bigint. */
export function scalarAt(bytes: Uint8Array, from: number, to: number): Scalar {
  const first = bytes[from];
  if (first === 0x22) {
    const text = decode(bytes.subarray(from + 1, to - 1));
    return text.includes('\\') ? (JSON.parse(`"${text}"`) as string) : text;
  }
  if (first === 0x74 || first === 0x66) return first === 0x74;
  return bytes[to - 1] > 0x39 ? null : numberAt(bytes, from, to);
}

/** Up to 15 digits and their power of ten are both exact, so one division rounds correctly. */
function numberAt(bytes: Uint8Array, from: number, to: number): Scalar {
  const negative = bytes[from] === 0x2d;
  let at = negative ? from + 1 : from;
  if (to - at <= 15) {
    let digits = 0;
    let decimals = 0;
    for (; at < to && bytes[at] <= 0x39; at++) {
      if (bytes[at] === 0x2e) decimals = to - at - 1;
      else digits = 10 * digits + (bytes[at] - 0x30);
    }
    if (at === to) return (negative ? -digits : digits) / POWERS_OF_TEN[decimals];
  }
  const text = decode(bytes.subarray(from, to));
  const value = Number(text);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || /[.e]/i.test(text)) return value;
  return Number.isFinite(value) ? BigInt(text) : text;
}

/** Decodes an object's key. The same few keys recur in every record, so ASCII ones are cached in `recentKeys`. */
function keyAt(bytes: Uint8Array, from: number, to: number, recentKeys: string[]): string {
  const length = to - from - 2;
  let hash = 0;
  for (let at = from + 1; at < to - 1; at++) {
    if (bytes[at] === 0x5c || bytes[at] > 127) return scalarAt(bytes, from, to) as string;
    hash = (31 * hash + bytes[at]) & 1023;
  }
  const recent = recentKeys[hash];
  let same = recent.length === length;
  for (let i = 0; same && i < length; i++) same = recent.charCodeAt(i) === bytes[from + 1 + i];
  return same ? recent : (recentKeys[hash] = decode(bytes.subarray(from + 1, to - 1)));
}
