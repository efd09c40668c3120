/** The text of the progress line, in memory that two threads share: the main thread sets it, and the other draws it. */

/** What the drawing thread is started with: the shared memory, and the width of the terminal. */
export interface PainterData {
  memory: SharedArrayBuffer;
  columns: number;
}

const [LOCK, DRAWN, LENGTH] = [0, 1, 2];
const HEADER_BYTES = 12;
const TEXT_BYTES = 244;

const ERASE = '\r\x1b[K';
/**
 * Writes a space in the terminal's last column. The cursor stays on the line, so the line can be redrawn, but any other
 * output wraps to a new line. That keeps the shell's prompt clean if a signal kills us before we can erase. A Windows
 * console may wrap at once, so it goes without.
 */
const FILL_LAST_COLUMN = process.platform === 'win32' ? '' : '\x1b[999C ';

/** Layout: a lock, whether the line is on the screen, the length of the text (32 bits each), and the text in UTF-8. */
export class SharedLine {
  private readonly header: Int32Array;
  private readonly text: Buffer;

  /** @param write - Writes to the terminal before it returns. */
  constructor(
    private readonly write: (text: string) => void,
    readonly memory: SharedArrayBuffer = new SharedArrayBuffer(HEADER_BYTES + TEXT_BYTES),
  ) {
    this.header = new Int32Array(memory, 0, HEADER_BYTES / 4);
    this.text = Buffer.from(memory, HEADER_BYTES);
  }

  /** Sets the text. While it is empty, nothing is drawn. */
  post(text: string): void {
    this.locked(() => (this.header[LENGTH] = this.text.write(text)));
  }

  draw(seconds: number, columns: number): void {
    this.locked(() => {
      if (this.header[LENGTH] === 0) return;
      const clock = `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
      const text = `${clock}  ${this.text.toString('utf8', 0, this.header[LENGTH])}`;
      this.header[DRAWN] = 1;
      this.write(`\r${text.slice(0, columns - 1)}\x1b[K${FILL_LAST_COLUMN}`);
    });
  }

  /** Takes the line off the screen, and keeps it off while `print` runs. */
  erase(print?: () => void): void {
    this.locked(() => {
      if (this.header[DRAWN]) this.write(ERASE);
      this.header[DRAWN] = 0;
      print?.();
    });
  }

  private locked(work: () => void): void {
    while (Atomics.compareExchange(this.header, LOCK, 0, 1) !== 0) Atomics.wait(this.header, LOCK, 1);
    try {
      work();
    } finally {
      Atomics.store(this.header, LOCK, 0);
      Atomics.notify(this.header, LOCK);
    }
  }
}
