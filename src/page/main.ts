/**
 * The entry point of the interactive page. It creates the controls and keeps the picture in step with the state, asking
 * the worker for one thing at a time.
 */
import { describeRule } from '../datasets/rule.js';
import { figureOf } from '../draw/figure.js';
import { type Layout, visibleIn } from '../draw/map/layout.js';
import { decodePageData } from '../draw/page-data.js';
import { INSET_LINKS, insetView } from '../draw/paint/inset.js';
import type { LinkSample } from '../draw/scene/link-sample.js';
import { type DrawingBudget, FIGURE_BUDGET, type Scene } from '../draw/scene/scene.js';
import { describeSite, MapCanvas } from './canvas/map-canvas.js';
import { Chart } from './controls/chart.js';
import { Editor, startChangeNote } from './controls/editor.js';
import { FileOpener } from './controls/file-opener.js';
import { Legend } from './controls/legend.js';
import { SiteSearch } from './controls/search.js';
import { Selectors } from './controls/selectors.js';
import { Slider } from './controls/slider.js';
import { download, element, input, say, sentence, showError } from './dom.js';
import { geometryOf, switchedOff } from './state/scenario.js';
import { State } from './state/state.js';
import { Cancelled, WorkerClient } from './worker/client.js';
import type { TableFormat } from './worker/table.js';

const BUDGET: DrawingBudget = { ...FIGURE_BUDGET, dots: 30_000, links: 30_000, shapes: 3000, vertices: 100_000 };
/**
 * After this many milliseconds of work, progress is shown, and a change of the controls cancels the search for an
 * overlay.
 */
const BUSY_DELAY = 300;

/** The steps from data to picture, in order. When one must be done again, so must all that follow it. */
const DATA = 0;
const COLOURS = 1;
const OVERLAY = 2;
const LINKS = 3;
const DONE = 4;

class Page {
  private readonly state = new State(decodePageData(element('data').textContent ?? ''));
  private scene: Scene | null = null;
  private insetLinks: LinkSample | null = null;
  private due = DATA;
  /** Tasks to run, in order, once the picture is up to date. */
  private tasks: (() => Promise<void>)[] = [];
  private busySince: number | null = null;
  private step = DONE;
  private readonly client = new WorkerClient((share) => (element<HTMLProgressElement>('progress').value = share));
  private readonly selectors = new Selectors(this.state);
  private readonly canvas: MapCanvas = new MapCanvas(this.state.data, {
    moved: () => (this.paint(), this.redo(LINKS)),
    picked: (site, x, y) => this.editor.pick(site, x, y) || this.selectors.pick(site),
    pressed: (event) => this.editor.press(event),
    describe: (site) =>
      this.scene && site < this.state.size
        ? describeSite(this.scene, this.state.data, site, this.state.siteAt(site).on)
        : '',
  });
  private readonly editor = new Editor(this.state, this.canvas);
  private readonly legend = new Legend((has) => this.scene && this.canvas.zoomTo(this.scene.geometry, has));

  start(): void {
    const { state } = this;
    new Slider(state);
    new Chart(state);
    new SiteSearch(state, (site) => this.goTo(site));
    new FileOpener(state, this.client, (task) => (this.change(DONE), this.enqueue(task)));
    startChangeNote(state, () => this.selectors.request);
    state.on(['data'], () => ((this.scene = null), this.redo(DATA)));
    state.on(['rule', 'group', 'edits'], () => this.change(COLOURS));
    state.on(['request'], () => this.change(OVERLAY));
    state.on(['change'], () => this.redo(DONE));
    state.on(['selection'], () => this.step === COLOURS || this.paint());
    input('links').addEventListener('change', () => this.redo(LINKS));
    input('shapes').addEventListener('change', () => this.paint());
    element('cancel').addEventListener('click', () => this.cancel());
    element('save').addEventListener('click', () => this.enqueue(() => this.saveFigure()));
    element('save-table').addEventListener('click', () => this.enqueue(() => this.saveTable()));
    state.adopt(state.data);
  }

  private goTo(site: number): void {
    const { state } = this;
    if (state.hides(site)) state.setGroup(state.siteAt(site).group);
    state.select(site);
    this.enqueue(async () => void (this.scene && this.canvas.goTo(this.scene.geometry, site)));
  }

  /** Responds to a change of the controls. A slow search for the previous overlay is cancelled. */
  private change(step: number): void {
    showError('');
    const slow = this.step === OVERLAY && this.busySince !== null && performance.now() - this.busySince > BUSY_DELAY;
    if (slow) this.client.restart();
    this.redo(slow ? DATA : step);
  }

  private cancel(): void {
    if (this.step === OVERLAY) input('show').value = 'components';
    if (this.step === LINKS) input('links').checked = false;
    this.tasks = [];
    this.client.restart();
    this.redo(DATA);
  }

  private enqueue(task: () => Promise<void>): void {
    this.tasks.push(task);
    this.redo(DONE);
  }

  private redo(step: number): void {
    this.due = Math.min(this.due, step);
    if (this.busySince === null) void this.catchUp();
  }

  private async catchUp(): Promise<void> {
    document.body.ariaBusy = 'true';
    while (this.due < DONE || this.tasks.length > 0) {
      this.busySince = performance.now();
      element('progress').removeAttribute('value');
      const timer = setTimeout(() => (element('busy').hidden = false), BUSY_DELAY);
      try {
        this.step = this.due;
        this.due = Math.min(DONE, this.step + 1);
        await this.take(this.step);
      } catch (error) {
        if (!(error instanceof Cancelled)) showError((error as Error).message);
      }
      clearTimeout(timer);
      element('busy').hidden = true;
    }
    [this.busySince, this.step] = [null, DONE];
    document.body.ariaBusy = 'false';
    this.state.emit('settled');
  }

  private async take(step: number): Promise<void> {
    const { scene } = this;
    if (step === DATA) await this.client.ask('use', this.state.data);
    else if (step === COLOURS) await this.recolour();
    else if (step === OVERLAY && scene) await this.layOver(scene);
    else if (step === LINKS && scene) {
      // Debounce: if the slider moves again during this wait, these links are no longer wanted.
      await new Promise((resolve) => setTimeout(resolve, scene.geometry.x.length > 5000 ? 120 : 0));
      if (this.due <= LINKS) return;
      [scene.links, this.insetLinks] = await this.linksFor(this.canvas.layout, scene, BUDGET);
      if (this.due > OVERLAY) this.paint();
    } else if (step === DONE) {
      await this.tasks.shift()?.();
    }
  }

  private async recolour(): Promise<void> {
    const { data, scenario, ids } = this.state;
    const summary = this.client.ask('colour', scenario);
    const geometry = geometryOf(data.geometry, scenario);
    const { title, colouring } = await summary;
    this.scene = {
      geometry,
      ids,
      unit: data.unit,
      groupNames: data.groupNames,
      off: switchedOff(scenario.edits),
      colouring,
      overlay: { caption: '' },
      links: null,
      shapes: true,
      land: data.map,
      budget: BUDGET,
    };
    this.insetLinks = null;
    this.canvas.show(data, scenario, geometry);
    say('title', title);
    say('rule', sentence(describeRule(geometry, data.unit) + (data.restriction ?? '')));
    this.paint();
  }

  private async layOver(scene: Scene): Promise<void> {
    const { request } = this.selectors;
    const lacking =
      request.from === undefined
        ? request.show === 'hops' || request.show === 'path'
        : request.show === 'path' && request.to === undefined;
    const wasPlain = scene.overlay.caption === '';
    scene.overlay = { caption: '' };
    try {
      scene.overlay = await this.client.ask('overlay', lacking ? { show: 'components' } : request);
      if (lacking)
        scene.overlay.caption = `Click ${request.from === undefined ? 'a site' : 'a second site'}, or type its id.`;
    } finally {
      if (!wasPlain || scene.overlay.caption !== '') this.paint();
    }
  }

  /** Fetches the links in view, for the main picture and for its inset. */
  private async linksFor(
    layout: Layout,
    scene: Scene,
    budget: DrawingBudget,
  ): Promise<[LinkSample | null, LinkSample | null]> {
    if (!input('links').checked) return [null, null];
    const inset = insetView(layout, scene);
    return [
      await this.client.ask('links', visibleIn(layout), budget.links),
      inset && (await this.client.ask('links', inset.visible(), INSET_LINKS)),
    ];
  }

  private paint(): void {
    const { scene } = this;
    if (!scene) return;
    scene.shapes = input('shapes').checked;
    say('notes', this.canvas.paint(scene, this.insetLinks, this.state.selected).join(' '));
    say('caption', scene.overlay.caption);
    this.legend.show(scene);
  }

  private async saveTable(): Promise<void> {
    const format = input('table-format').value as TableFormat;
    download(this.state.data.name, `-sites.${format}`, await this.client.ask('table', format));
  }

  private async saveFigure(): Promise<void> {
    const {
      scene,
      canvas: { layout, maps },
    } = this;
    if (!scene) return;
    const [links, insetLinks] = await this.linksFor(layout, scene, FIGURE_BUDGET);
    const text = {
      title: element('title').textContent ?? '',
      rule: describeRule(scene.geometry, scene.unit) + (this.state.data.restriction ?? ''),
      panels: maps.note,
    };
    const figure = figureOf(layout, { ...scene, links, budget: FIGURE_BUDGET }, insetLinks, text);
    download(this.state.data.name, '.svg', new Blob([figure], { type: 'image/svg+xml' }));
  }
}

new Page().start();
