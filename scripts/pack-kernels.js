// Compiles each file of src/kernels/assembly/ into one of src/kernels/compiled/, with its types.
// With --check, it fails if any of those is out of date.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const FLAGS =
  '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert --use abort= --outFile out.wasm';

/** Calls cost more than these loops' bodies, so helpers are inlined whatever their size. */
class Inlining {
  afterCompile(module) {
    this.binaryen.setFlexibleInlineMaxSize(400);
    this.binaryen.setAllowInliningFunctionsWithLoops(true);
    module.runPasses(['inlining-optimizing']);
  }
}

async function compile(path) {
  let binary;
  const { error, stderr } = await asc.main([path, ...FLAGS.split(' ')], {
    writeFile: (_, content) => void (binary = content),
    transforms: [Inlining],
  });
  if (error) throw new Error(stderr.toString());
  return Buffer.from(binary).toString('hex');
}

/** Every value that crosses into JavaScript is a number. */
function typesOf(source) {
  const constants = [...source.matchAll(/^export const (\w+)/gm)].map(([, name]) => `  ${name}: number;\n`);
  const functions = [...source.matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)].map(
    ([, name, parameters, result]) =>
      `  ${name}: (${parameters.replace(/: \w+/g, ': number')}) => ${result === 'void' ? 'void' : 'number'};\n`,
  );
  return [...constants, ...functions].join('');
}

mkdirSync('src/kernels/compiled', { recursive: true });
for (const name of readdirSync('src/kernels/assembly').filter((file) => file.endsWith('.ts'))) {
  const [source, target] = ['assembly', 'compiled'].map((folder) => `src/kernels/${folder}/${name}`);
  const text = `// Generated from ../assembly/${name} by scripts/pack-kernels.js.

export interface Exports {
${typesOf(readFileSync(source, 'utf8'))}}

export const BINARY: string = \`
${(await compile(source)).replace(/.{120}/g, '$&\n')}\`;
`;
  if (!process.argv.includes('--check')) writeFileSync(target, text);
  else if (text !== readFileSync(target, 'utf8')) {
    console.error(`${target} is out of date: run "npm run kernels"`);
    process.exitCode = 1;
  }
}
