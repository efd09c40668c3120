import type { PageData } from '../../draw/page-data.js';
import type { OverlayRequest } from '../../draw/scene/overlay-request.js';
import type { Overlay } from '../../draw/scene/overlay.js';
import { SiteIds } from '../state/scenario.js';
import { LiveGraph } from './active-graph.js';
import { describeDifference } from './difference.js';
import type { Question, Reply, Service } from './messages.js';
import { readFile } from './read-file.js';
import { sweepRowsOf } from './sweep-rows.js';
import { resultColumns, tableOf } from './table.js';

let data: PageData;
let ids: SiteIds;
let live: LiveGraph;
let request: OverlayRequest = { show: 'components' };
let overlay: Overlay = { caption: '' };

const reply = (message: Reply): void => postMessage(message);

const service: Service = {
  read: (file, chosen) => readFile(file, chosen, (progress) => reply({ progress })),
  sweep: sweepRowsOf,
  compare: (base, plan, before, site) =>
    describeDifference(new LiveGraph(base, { ...plan, edits: before }), new LiveGraph(base, plan), site),
  use(given) {
    [data, ids] = [given, new SiteIds(given)];
  },
  colour(plan) {
    live = new LiveGraph(data.geometry, plan);
    overlay = { caption: '' };
    return live.census(data);
  },
  overlay(asked) {
    [request, overlay] = [asked, { caption: '' }];
    overlay = live.overlay(ids.with(live.plan.edits), data.unit, request, {
      onProgress: ({ done, total }) => reply({ progress: done / total }),
    });
    return { ...overlay, links: undefined };
  },
  links: (visible, most) => live.links(overlay.links, visible, most),
  table: (format) => tableOf(data, ids.with(live.plan.edits), live, resultColumns(live, request, overlay), format),
};

onmessage = async ({ data: { name, args } }: MessageEvent<Question>): Promise<void> => {
  try {
    reply({ value: await (service[name] as (...given: unknown[]) => unknown)(...args) });
  } catch (error) {
    reply({ error: (error as Error).message });
  }
};
