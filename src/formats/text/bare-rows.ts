/**
 * Reads *bare* rows in bulk: complete rows with no quotes and no padding, as programs write them. The parsing is done
 * by the WebAssembly kernel in kernels/assembly/rows.ts, which describes its memory.
 */
import { POWERS_OF_TEN } from '../../geometry/decimal.js';
import { BINARY, type Exports } from '../../kernels/compiled/rows.js';
import { Kernel, type Instance } from '../../kernels/kernel.js';
import type { TextList } from '../../base/texts.js';
import type { Collector, RowBatch } from '../table/collector.js';
import { lastLineEnd } from './records.js';

const KERNEL = new Kernel<Exports>(BINARY, 2 ** 19);

/** Less text than this is not worth the kernel's start. */
const LEAST_BYTES = 2 ** 15;

/** Hands `work` a reader for one stretch of text; or null, where the kernel does not suit or cannot run. */
export function withBareRows(
  text: Uint8Array,
  width: number,
  collector: Collector,
  work: (bare: BareRows | null) => number,
): number {
  const most = text.length >= LEAST_BYTES && collector.takesBatches ? KERNEL.constants : null;
  const fits = most && width <= most.MOST_CELLS && collector.wantedNumbers.length <= most.MOST_NUMBERS;
  return (fits ? KERNEL.use(0, (kernel) => work(new BareRows(kernel, text, width, collector))) : null) ?? work(null);
}

export class BareRows implements RowBatch {
  rows = 0;
  readonly bytes: Uint8Array;
  readonly spans: Int32Array;
  /** The part of the text that is in the kernel's memory. */
  private from = 0;
  private to = 0;

  constructor(
    private readonly kernel: Instance<Exports>,
    private readonly text: Uint8Array,
    readonly width: number,
    collector: Collector,
  ) {
    const { memory } = kernel;
    this.bytes = new Uint8Array(memory, kernel.BYTES);
    this.spans = new Int32Array(memory, kernel.SPANS);
    new Float64Array(memory).set(POWERS_OF_TEN);
    const uses = new Int8Array(memory, kernel.USES, width).fill(kernel.IGNORED);
    for (const index of collector.textIndices()) uses[index] = kernel.TEXT;
    for (const { index, required } of collector.wantedTexts) if (required) uses[index] = kernel.REQUIRED_TEXT;
    collector.wantedNumbers.forEach(({ index, least, most }, i) => {
      uses[index] = i;
      new Float64Array(memory, kernel.BOUNDS).set([least, most], 2 * i);
    });
  }

  /** Parses one batch of bare rows, starting at the line at `at`. Returns where the batch ends. */
  read(at: number, separator: number, mark: number): number {
    const { kernel, text } = this;
    if (at >= this.to) {
      const rest = text.subarray(at, at + kernel.MOST_BYTES);
      const length = lastLineEnd(rest, rest.length);
      this.bytes.set(rest.subarray(0, length));
      this.bytes[length] = 0;
      this.from = at;
      this.to = at + length;
    }
    this.rows = kernel.readRows(at - this.from, this.to - this.from, this.width, separator, mark);
    return this.from + kernel.stoppedAt();
  }

  numbers(place: number): Float64Array {
    const { memory, NUMBERS, MOST_ROWS } = this.kernel;
    return new Float64Array(memory, NUMBERS + 8 * place * MOST_ROWS, this.rows);
  }

  appendTexts(column: number, list: TextList): void {
    const { memory, packTexts, PACKED, ENDS } = this.kernel;
    const length = packTexts(this.rows, this.width, column, list.startOf(list.length));
    list.pushPacked(new Uint8Array(memory, PACKED, length), new Int32Array(memory, ENDS, this.rows));
  }
}
