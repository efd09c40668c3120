/** `diskgraph generate`: writes a seeded family of generated sites as CSV. */
import { plural } from '../../base/words.js';
import { checkWritable } from '../../datasets/files/write-file.js';
import { type Chunk, rowsOf, sitesOf } from '../../formats/write/output.js';
import type { TextBuffer } from '../../formats/write/text-buffer.js';
import type { Workload } from '../../generate/families.js';
import { FAMILY_NAMES, workload } from '../../generate/workloads.js';
import type { Subcommand } from '../command.js';
import { numberFlag } from '../flags/common.js';
import { writeOut } from '../output/files.js';
import type { Terminal } from '../output/terminal.js';

type Flags = { seed: number; out?: string };

export const generateCommand: Subcommand = {
  name: 'generate',
  summary: 'write generated sites as CSV',
  example: 'generate towns 100000 --seed 7 --out towns.csv',
  define: (command, terminal) =>
    command
      .argument('<family>', FAMILY_NAMES.join(', '))
      .argument('<n>', 'about how many sites, or vertices of polygons', numberFlag)
      .option('--seed <seed>', 'the same seed gives the same sites', numberFlag, 1)
      .option('--out <file>', 'write there, not to standard output')
      .action((family: string, n: number, flags: Flags) => generate(terminal, family, n, flags)),
};

async function generate(terminal: Terminal, family: string, n: number, { seed, out = '-' }: Flags): Promise<void> {
  const { progress } = terminal;
  if (out !== '-') checkWritable(out);
  progress.showStep('Generating');
  progress.expectWork(n, 'rows');
  const input = workload(family, n, seed);
  const { count, shape, site } = input;
  const appendCells = shape === 'polygon' ? appendRing : appendNumbers;
  function* csv(): Generator<Chunk, void> {
    yield `id,${columnsOf(input).join()}\n`;
    yield* rowsOf(sitesOf({}, count), (text, i) => {
      progress.showRow(i, count);
      appendCells(text.number(i), site(i));
      text.text('\n');
    });
  }
  await writeOut(terminal, out, csv(), 'Generating');
  terminal.note(`Generated ${plural(count, 'site')}. Use them with ${flagsFor(input)}`);
}

function columnsOf({ shape, geo, dimensions, range }: Workload): string[] {
  if (shape === 'polygon') return ['wkt'];
  return [...(geo ? ['lon', 'lat'] : ['x', 'y']), ...(dimensions ? ['z'] : []), ...(range ? [] : ['r'])];
}

function appendNumbers(text: TextBuffer, values: number[]): void {
  for (const value of values) text.text(',').number(value);
}

function appendRing(text: TextBuffer, ring: number[]): void {
  ring.forEach((value, i) => text.text(i === 0 ? ',"POLYGON ((' : i % 2 === 0 ? ', ' : ' ').number(value));
  text.text('))"');
}

/** The flags under which the file is the graph that its family means. */
function flagsFor({ shape, geo, dimensions, range, gap, box }: Workload): string {
  const unit = geo ? 'm' : '';
  return [
    dimensions && '--z z',
    box && `--box ${box.join()}`,
    shape === 'polygon' && geo && '--geo',
    range ? `--range ${range}${unit}` : gap ? `--gap ${gap}${unit}` : '--model disk or --model transmission',
    shape === 'diamond' && '--shape diamond',
  ]
    .filter(Boolean)
    .join(' ');
}
