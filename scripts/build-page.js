// Bundles the interactive page into one template, which `diskgraph draw` fills with a title and data.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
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

async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: 'es2022',
    plugins: [withoutHeavyReaders],
  });
  const used = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, { bytesInOutput }]) => bytesInOutput > 0,
  );
  const packages = new Set(used.flatMap(([path]) => /node_modules\/[^/]+/.exec(path) ?? []));
  const licences = [...packages]
    .sort()
    .map((folder) => `/* ${folder.slice(13)}\n${readFileSync(`${folder}/LICENSE`, 'utf8')}*/\n`);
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
writeFileSync(
  'dist/page/page.html',
  readFileSync('src/page/page.html', 'utf8').replace(/@@(STYLE|WORKER|MAIN)@@/g, (_, name) => parts[name]),
);
