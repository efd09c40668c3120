/** Runs the library for the page, off its main thread. */
import { censusOf } from '../draw/census.js';
import { linksInView } from '../draw/link-sample.js';
import { type Overlay, overlayOf } from '../draw/overlay.js';
import { idsOfPage, type PageData, pageDataOf } from '../draw/page-data.js';
import { UnsupportedError } from '../errors.js';
import { graphOf } from '../graphs/disk-graphs.js';
import { GeometricGraph } from '../graphs/geometric-graph.js';
import { readDataset } from '../datasets/read.js';
import { Source } from '../formats/source.js';
import { withStartingRange } from '../datasets/starting-range.js';
import { type Question, type Reply, type Service, withRule } from './messages.js';

let data: PageData;
let graph: GeometricGraph;
let overlay: Overlay = { caption: '' };

const reply = (message: Reply): void => postMessage(message);

async function* chunksOf(file: File): AsyncGenerator<Uint8Array, void> {
  for (let at = 0; at < file.size; at += 2 ** 22) {
    reply({ progress: at / file.size });
    yield new Uint8Array(await file.slice(at, at + 2 ** 22).arrayBuffer());
  }
}

const service: Service = {
  async read(file) {
    const warnings: string[] = [];
    const dataset = await readDataset(
      new Source(chunksOf(file)),
      { radiiOptional: true, onWarning: (warning) => warnings.push(`Warning: ${warning}`) },
      file.name,
    );
    if (!(dataset.graph instanceof GeometricGraph))
      throw new UnsupportedError('the file has no coordinates, so there is nowhere to draw its sites');
    const { geometry } = dataset.graph;
    const columns = [dataset.columns, ...warnings].join('. ');
    return pageDataOf(
      file.name,
      geometry.r === 0 ? withStartingRange(dataset, dataset.graph).graph.geometry : geometry,
      { ...dataset, columns },
      { show: 'components' },
    );
  },
  use(given) {
    data = given;
  },
  colour(rule, group) {
    graph = graphOf(withRule(data.geometry, rule));
    overlay = { caption: '' };
    return censusOf(graph, data.name, data.groupNames, group);
  },
  overlay(request) {
    overlay = { caption: '' };
    overlay = overlayOf(graph, idsOfPage(data), data.unit, request, {
      onProgress: ({ done, total }) => reply({ progress: done / total }),
    });
    return { ...overlay, links: undefined };
  },
  links: (visible, most) => linksInView(graph, overlay.links, visible, most),
};

onmessage = async ({ data: { name, args } }: MessageEvent<Question>): Promise<void> => {
  try {
    reply({ value: await (service[name] as (...given: unknown[]) => unknown)(...args) });
  } catch (error) {
    reply({ error: (error as Error).message });
  }
};
