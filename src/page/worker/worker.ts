/** The entry point of the Web Worker, which runs the library off the page's main thread. */
import type { PageData } from '../../draw/page-data.js';
import type { ReadOptions } from '../../datasets/options.js';
import type { ComponentSummary } from '../../draw/scene/captions.js';
import type { LinkSample } from '../../draw/scene/link-sample.js';
import type { OverlayRequest } from '../../draw/scene/overlay-request.js';
import type { Overlay } from '../../draw/scene/overlay.js';
import type { Geometry } from '../../graphs/geometry.js';
import type { SweepRow } from '../../ranges/sweep.js';
import { type Edit, type Scenario, SiteIds } from '../state/scenario.js';
import { ActiveGraph } from './active-graph.js';
import { describeDifference, describeLoss } from './difference.js';
import type { WorkerRequest, WorkerReply, Service } from './messages.js';
import { readFile, type Reading } from './read-file.js';
import { sweepRowsOf } from './sweep-rows.js';
import { resultColumns, type TableFormat, tableOf } from './table.js';

const reply = (message: WorkerReply): void => postMessage(message);

/** Answers the page's requests. It keeps what earlier ones gave or made, so that later ones need not send the sites. */
class PageService implements Service {
  private data!: PageData;
  private ids!: SiteIds;
  private active!: ActiveGraph;
  private request: OverlayRequest = { show: 'components' };
  private shown: Overlay = { caption: '' };

  read(file: File, chosen: ReadOptions): Promise<Reading> {
    return readFile(file, chosen, (progress) => reply({ progress }));
  }

  sweep(base: Geometry, scenario: Scenario): SweepRow[] {
    return sweepRowsOf(base, scenario);
  }

  compare(base: Geometry, scenario: Scenario, before: readonly Edit[], site: number, request: OverlayRequest): string {
    const [was, now] = [new ActiveGraph(base, { ...scenario, edits: before }), new ActiveGraph(base, scenario)];
    const loss = request.show === 'importance' ? describeLoss(base, was, now, request) : [];
    return [...loss, describeDifference(was, now, site)].join('; ');
  }

  use(data: PageData): void {
    [this.data, this.ids] = [data, new SiteIds(data)];
  }

  colour(scenario: Scenario): ComponentSummary {
    this.active = new ActiveGraph(this.data.geometry, scenario, this.active?.graph.kind.shapes);
    this.shown = { caption: '' };
    return this.active.summary(this.data);
  }

  overlay(request: OverlayRequest): Overlay {
    const { data, ids, active } = this;
    // The old overlay is dropped first, in case the new one fails.
    [this.request, this.shown] = [request, { caption: '' }];
    this.shown = active.overlay(ids.with(active.scenario.edits), data.unit, request, {
      onProgress: ({ done, total }) => reply({ progress: done / total }),
    });
    // A spanner's links stay here. The page asks for a sample of those in view.
    return { ...this.shown, links: undefined, importance: undefined };
  }

  links(visible: Int32Array, most: number): LinkSample {
    return this.active.links(this.shown.links, visible, most);
  }

  table(format: TableFormat): Blob {
    const { data, ids, active, request, shown } = this;
    return tableOf(data, ids.with(active.scenario.edits), active, resultColumns(active, request, shown), format);
  }
}

const service = new PageService();

onmessage = async ({ data: { name, args } }: MessageEvent<WorkerRequest>): Promise<void> => {
  try {
    reply({ value: await (service[name] as (...given: unknown[]) => unknown).apply(service, args) });
  } catch (error) {
    reply({ error: (error as Error).message });
  }
};
