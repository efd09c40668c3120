/** Checks JSON (RFC 8259) chunk by chunk, and reports its tokens. It holds one token at a time, and does not recurse. */
import { InputError, LimitError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { decode } from '../../base/texts.js';
import { quoted } from '../../base/words.js';
import { concatenate } from '../bytes/source.js';
import { endOfWord, isWord, keyAt } from './tokens.js';

export interface Listener {
  open(isArray: boolean): void;
  close(): void;
  key(name: string): void;
  /** A valid string with its quotes, number or word. */
  scalar(bytes: Uint8Array, from: number, to: number): void;
  /** A text, which is an outermost value, is complete. */
  accept(line: number): void;
  /** A text of a sequence is given up, wherever it had got to. */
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
  /** Whether a text has been closed, and waits to see that no rubbish follows on its line. */
  private finished = false;
  private anyAccepted = false;
  /** What parts the texts of a sequence, so that a bad one can be passed over. */
  private framing: 'none' | 'lines' | 'separators' = 'none';
  private held: Uint8Array[] = [];
  private heldBytes = 0;
  private retryAt = 0;

  constructor(private readonly listener: Listener) {}

  /** A token that a chunk cuts is tried again when the bytes held have doubled, which keeps the time linear. */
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
          else listener.key(keyAt(bytes, at, next));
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

  /** Takes a byte if it is white space, or parts two texts. */
  private space(byte: number): boolean {
    const breaks = byte === 10 || byte === 13;
    if (byte === RECORD_SEPARATOR && !this.anyAccepted && this.state === TEXT) this.framing = 'separators';
    if (breaks || byte === RECORD_SEPARATOR) {
      if (this.finished && this.framing === 'none' && !this.anyAccepted && this.line === this.textLine)
        this.framing = 'lines';
      if (!breaks || this.framing === 'lines') {
        if (this.closers.length > 0) this.fail('it ends before its brackets are closed');
        this.state = TEXT;
      }
      this.accept();
    }
    if (byte === 13 || (byte === 10 && !this.afterReturn)) this.line++;
    this.afterReturn = byte === 13;
    return breaks || byte === 32 || byte === 9 || byte === RECORD_SEPARATOR;
  }

  /** Where a string ends or goes wrong; past the bytes if they do not show that. */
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
    if (this.framing === 'none' || !this.anyAccepted)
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
