/** `diskgraph generate`: writes a seeded family of generated sites as CSV. */
import { plural } from '../../base/words.js';
import { checkWritable } from '../../datasets/files/write-file.js';
import { rowsOf, sitesOf } from '../../formats/write/output.js';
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
      .argument('<n>', 'about how many sites', numberFlag)
      .option('--seed <seed>', 'the same seed gives the same sites', numberFlag, 1)
      .option('--out <file>', 'write there, not to standard output')
      .action((family: string, n: number, flags: Flags) => generate(terminal, family, n, flags)),
};

async function generate(terminal: Terminal, family: string, n: number, { seed, out = '-' }: Flags): Promise<void> {
  const { progress } = terminal;
  if (out !== '-') checkWritable(out);
  progress.showStep('Generating');
  progress.expectWork(n, 'rows');
  const { count, range, shape, site } = workload(family, n, seed);
  function* csv(): Generator<string, void> {
    yield range ? 'id,x,y\n' : 'id,x,y,r\n';
    yield* rowsOf(sitesOf({}, count), (i) => {
      progress.showRow(i, count);
      return `${i},${site(i).join(',')}\n`;
    });
  }
  await writeOut(terminal, out, csv(), 'Generating');
  const flags = range ? `--range ${range}` : '--model disk or --model transmission';
  terminal.note(`Generated ${plural(count, 'site')}. Use them with ${flags}${shape ? ` --shape ${shape}` : ''}`);
}
