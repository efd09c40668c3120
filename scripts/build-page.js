// Bundles the interactive page into one template, which `diskgraph draw` fills with a title and data.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** The page reads text formats. The heavy readers would triple its size. */
const withoutHeavyReaders = {
  name: 'without-heavy-readers',
  setup(plugin) {
    plugin.onLoad(
      {
        filter:
          /[\\/]formats[\\/](zipped|shapefile[\\/]shapefile|geopackage[\\/]geopackage|xml[\\/](kml|gpx)|gis[\\/]topojson|npy|parquet[\\/]parquet|links[\\/]graphml)\.ts$/,
      },
      () => ({
        contents:
          'const refuse = () => { throw new Error("the page reads CSV, GeoJSON and other text tables"); }; export { refuse as openZipped, refuse as openNpy, refuse as openParquet, refuse as readGraphml, refuse as openShapefile, refuse as openGeoPackage, refuse as openKml, refuse as openGpx, refuse as openTopojson };',
      }),
    );
    // A browser has its own decoders for all but the rarer code pages.
    plugin.onLoad({ filter: /[\\/]node_modules[\\/]iconv-lite[\\/]/ }, () => ({
      contents: 'export default { encodingExists: () => false };',
    }));
    plugin.onLoad({ filter: /[\\/]datasets[\\/]files[\\/]sqlite\.ts$/ }, () => ({
      contents: 'export const openDatabase = undefined, buildDatabase = undefined;',
    }));
  },
};

/** The page undoes no projection but Web Mercator. Only one drawn with --ground needs proj4, to save sites that were moved. */
const withoutProjections = (modules) => ({
  name: 'without-projections',
  setup(plugin) {
    plugin.onLoad({ filter: new RegExp(`[\\\\/]crs[\\\\/](${modules})\\.ts$`) }, () => ({
      contents: 'const none = () => undefined; export { none as projectionOf, none as fromProjString };',
    }));
  },
});

function licenceOf(folder) {
  return readFileSync(`${folder}/${readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))}`, 'utf8');
}

async function bundle(entry, leftOut = 'projection|proj4') {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: 'es2022',
    plugins: [withoutHeavyReaders, withoutProjections(leftOut)],
  });
  const used = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, { bytesInOutput }]) => bytesInOutput > 0,
  );
  const packages = new Set(used.flatMap(([path]) => /node_modules\/[^/]+/.exec(path) ?? []));
  const licences = [...packages].sort().map((folder) => `/* ${folder.slice(13)}\n${licenceOf(folder)}*/\n`);
  const code = outputFiles[0].text + licences.join('');
  if (/<\/script|<!--|@@(TITLE|DATA)@@/i.test(code)) throw new Error(`${entry} holds text that would break the page`);
  return code;
}

const parts = {
  STYLE: readFileSync('src/page/page.css', 'utf8'),
  WORKER: await bundle('src/page/worker/worker.ts'),
  MAIN: await bundle('src/page/main.ts'),
};
mkdirSync('dist/page', { recursive: true });
const template = readFileSync('src/page/page.html', 'utf8');
const pageOf = (contents) => template.replace(/@@(STYLE|WORKER|MAIN)@@/g, (_, name) => contents[name]);
writeFileSync('dist/page/page.html', pageOf(parts));
writeFileSync(
  'dist/page/page-proj4.html',
  pageOf({ ...parts, WORKER: await bundle('src/page/worker/worker.ts', 'projection') }),
);
