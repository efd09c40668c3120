import type { Command } from 'commander';
import { FAMILY_NAMES, workload } from '../../generate/workloads.js';
import { checkWritable, writeWhole } from '../../datasets/write-file.js';
import { rowsOf, sitesOf } from '../../formats/write/output.js';
import { plural } from '../../words.js';
import { numberFlag } from '../flags.js';
import { interruptible } from '../interrupt.js';
import { addCommand } from '../question.js';
import { note, print } from '../terminal.js';

export function addGenerate(program: Command): void {
  addCommand(program, 'generate', 'write generated sites as CSV', 'generate towns 100000 --seed 7 --out towns.csv')
    .argument('<family>', FAMILY_NAMES.join(', '))
    .argument('<n>', 'about how many sites', numberFlag)
    .option('--seed <seed>', 'the same seed gives the same sites', numberFlag, 1)
    .option('--out <file>', 'write there, not to standard output')
    .action(async (family: string, n: number, { seed, out = '-' }: { seed: number; out?: string }) => {
      if (out !== '-') checkWritable(out);
      const { count, range, shape, site } = workload(family, n, seed);
      function* csv(): Generator<string, void> {
        yield range ? 'id,x,y\n' : 'id,x,y,r\n';
        yield* rowsOf(sitesOf({}, count), (i) => `${i},${site(i).join(',')}\n`);
      }
      await (out === '-' ? print(csv()) : interruptible(() => writeWhole(out, csv())));
      const flags = range ? `--range ${range}` : '--model disk or --model transmission';
      note(`Generated ${plural(count, 'site')}. Use them with ${flags}${shape ? ` --shape ${shape}` : ''}`);
    });
}
