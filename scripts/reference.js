// Writes docs/reference/ from the TSDoc, with TypeDoc. With --check, it only compares.
// Either way it fails if a public function lacks its parameters, result, errors, cost or example.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Application, ReflectionKind } from 'typedoc';

const [FRESH, KEPT] = ['temp/reference', 'docs/reference'];
const TAGS = ['@returns', '@throws', '@cost', '@example'];
const PAGES = { index: 'diskgraph', node: 'node' };
const INTRODUCTION = `# Reference

\`npm run reference\` generates these pages from the source's comments. [The library](../library.md) explains what a link means,
and what holds for every function.

In a cost, n is the number of sites and m the number of links. L is the number of octaves between the shortest and the longest
distance or radius, about 20 in most data, and Õ leaves out a power of log n. The bounds are for disks in the plane and on the sphere.
They do not cover space, \`times\`, \`between\`, or shapes that are not small and fat: see [the bounds](../bounds.md).

An example leaves out its imports, and \`// value\` is what its line gives.
`;

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** What the comment of a function's signature lacks. */
function gapsOf({ name, comment, parameters = [] }) {
  const parts = [
    ...parameters.filter((parameter) => !parameter.comment).map((parameter) => `@param ${parameter.name}`),
    ...TAGS.filter((tag) => !comment?.getTag(tag)?.content.length),
  ];
  return parts.map((part) => `The TSDoc of ${name} has no ${part}.`);
}

/** A list of an entry point's functions, as links to their headings. */
function contentsOf(module) {
  const functions = module
    .getChildrenByKind(ReflectionKind.Function)
    .map(({ name }) => `- [${name}](${app.renderer.router.getFullUrl(module.getChildByName([name]))})\n`);
  const title = module.name === 'diskgraph' ? module.name : `diskgraph/${module.name}`;
  return `\n## ${title}\n\n[The page](${module.name}.md) has these functions, and then their types.\n\n${functions.join('')}`;
}

const app = await Application.bootstrapWithPlugins({
  plugin: ['typedoc-plugin-markdown'],
  entryPoints: Object.keys(PAGES).map((entry) => `src/${entry}.ts`),
  out: FRESH,
  router: 'module',
  readme: 'none',
  logLevel: 'Warn',
  disableSources: true,
  skipErrorChecking: true,
  excludeInternal: true,
  excludeExternals: true,
  excludeProtected: true,
  groupOrder: ['Functions', 'Classes', '*'],
  // The anchors that a viewer makes of headings would confuse spanner with Spanner.
  useHTMLAnchors: true,
  anchorPrefix: 'api-',
  hideBreadcrumbs: true,
  hidePageHeader: true,
  useCodeBlocks: true,
  parametersFormat: 'table',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeDeclarationFormat: 'table',
  tableColumnSettings: { hideSources: true, hideInherited: true, hideOverrides: true, hideModifiers: true },
});
const project = (await app.convert()) ?? fail('TypeDoc could not read the source.');
for (const module of project.children) module.name = PAGES[module.name];
app.validate(project);
const gaps = project
  .getReflectionsByKind(ReflectionKind.Function)
  .flatMap(({ signatures }) => signatures.flatMap(gapsOf));
if (gaps.length > 0) fail(gaps.join('\n'));
let contents;
app.renderer.on('endRender', () => (contents = project.children.map(contentsOf).join('')));
await app.generateOutputs(project);
if (app.logger.hasErrors() || app.logger.hasWarnings()) fail('Mend the comments that TypeDoc names above.');
writeFileSync(`${FRESH}/README.md`, INTRODUCTION + contents);

const textOf = (folder) =>
  JSON.stringify(
    readdirSync(folder)
      .sort()
      .map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]),
  );
if (!process.argv.includes('--check')) {
  rmSync(KEPT, { recursive: true, force: true });
  cpSync(FRESH, KEPT, { recursive: true });
} else if (!existsSync(KEPT) || textOf(KEPT) !== textOf(FRESH))
  fail(`${KEPT}/ is out of date: run "npm run reference".`);
console.log(`${KEPT}/ is current.`);
