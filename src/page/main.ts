import { describeRule } from '../datasets/rule.js';
import { figureOf } from '../draw/figure.js';
import { type Sheet, visibleIn } from '../draw/map/layout.js';
import { decodePageData } from '../draw/page-data.js';
import { INSET_LINKS, insetView } from '../draw/paint/inset.js';
import type { LinkSample } from '../draw/scene/link-sample.js';
import { type Budget, FIGURE_BUDGET, type Scene } from '../draw/scene/scene.js';
import { describeSite, MapCanvas } from './canvas/map-canvas.js';
import { ChartPanel } from './controls/chart.js';
import { EditPanel, startChangeNote } from './controls/editor.js';
import { FilePanel } from './controls/file-opener.js';
import { LegendPanel } from './controls/legend.js';
import { SearchPanel } from './controls/search.js';
import { Controls } from './controls/selectors.js';
import { ReachPanel } from './controls/slider.js';
import { download, element, input, say, sentence, showError } from './dom.js';
import { geometryOf, switchedOff } from './state/scenario.js';
import { State } from './state/state.js';
import { Cancelled, Engine } from './worker/client.js';
import type { TableFormat } from './worker/table.js';

const BUDGET: Budget = { ...FIGURE_BUDGET, dots: 30_000, links: 30_000, shapes: 3000, vertices: 100_000 };
/** Milliseconds of work before progress is shown, and before a change of the controls cancels it. */
const PATIENCE = 300;

/** The steps from data to picture. Doing one again makes all after it due. */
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
  /** What to do once the picture is up to date, in order. */
  private errands: (() => Promise<void>)[] = [];
  private busySince: number | null = null;
  private step = DONE;
  private readonly engine = new Engine((share) => (element<HTMLProgressElement>('progress').value = share));
  private readonly controls = new Controls(this.state);
  private readonly canvas: MapCanvas = new MapCanvas(this.state.data, {
    moved: () => (this.paint(), this.redo(LINKS)),
    picked: (site, x, y) => this.editor.pick(site, x, y) || this.controls.pick(site),
    pressed: (event) => this.editor.press(event),
    describe: (site) =>
      this.scene && site < this.state.size
        ? describeSite(this.scene, this.state.data, site, this.state.siteAt(site).on)
        : '',
  });
  private readonly editor = new EditPanel(this.state, this.canvas);
  private readonly legend = new LegendPanel((has) => this.scene && this.canvas.zoomTo(this.scene.geometry, has));

  start(): void {
    const { state } = this;
    new ReachPanel(state);
    new ChartPanel(state);
    new SearchPanel(state, (site) => this.goTo(site));
    new FilePanel(state, this.engine, (errand) => (this.change(DONE), this.afterwards(errand)));
    startChangeNote(state);
    state.on(['data'], () => ((this.scene = null), this.redo(DATA)));
    state.on(['rule', 'group', 'edits'], () => this.change(COLOURS));
    state.on(['request'], () => this.change(OVERLAY));
    state.on(['change'], () => this.redo(DONE));
    state.on(['selection'], () => this.step === COLOURS || this.paint());
    input('links').addEventListener('change', () => this.redo(LINKS));
    input('shapes').addEventListener('change', () => this.paint());
    element('cancel').addEventListener('click', () => this.cancel());
    element('save').addEventListener('click', () => this.afterwards(() => this.saveFigure()));
    element('save-table').addEventListener('click', () => this.afterwards(() => this.saveTable()));
    state.adopt(state.data);
  }

  private goTo(site: number): void {
    const { state } = this;
    if (state.hides(site)) state.setGroup(state.siteAt(site).group);
    state.select(site);
    this.afterwards(async () => void (this.scene && this.canvas.goTo(this.scene.geometry, site)));
  }

  /** The user wants something else, so a long search for the last thing is dropped. */
  private change(step: number): void {
    showError('');
    const slow = this.step === OVERLAY && this.busySince !== null && performance.now() - this.busySince > PATIENCE;
    if (slow) this.engine.restart();
    this.redo(slow ? DATA : step);
  }

  private cancel(): void {
    if (this.step === OVERLAY) input('show').value = 'components';
    if (this.step === LINKS) input('links').checked = false;
    this.errands = [];
    this.engine.restart();
    this.redo(DATA);
  }

  private afterwards(errand: () => Promise<void>): void {
    this.errands.push(errand);
    this.redo(DONE);
  }

  private redo(step: number): void {
    this.due = Math.min(this.due, step);
    if (this.busySince === null) void this.catchUp();
  }

  private async catchUp(): Promise<void> {
    document.body.ariaBusy = 'true';
    while (this.due < DONE || this.errands.length > 0) {
      this.busySince = performance.now();
      element('progress').removeAttribute('value');
      const timer = setTimeout(() => (element('busy').hidden = false), PATIENCE);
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
    this.state.tell('settled');
  }

  private async take(step: number): Promise<void> {
    const { scene } = this;
    if (step === DATA) await this.engine.ask('use', this.state.data);
    else if (step === COLOURS) await this.recolour();
    else if (step === OVERLAY && scene) await this.layOver(scene);
    else if (step === LINKS && scene) {
      // While the slider is moving, the next step comes first.
      await new Promise((resolve) => setTimeout(resolve, scene.geometry.x.length > 5000 ? 120 : 0));
      if (this.due <= LINKS) return;
      [scene.links, this.insetLinks] = await this.linksFor(this.canvas.sheet, scene, BUDGET);
      if (this.due > OVERLAY) this.paint();
    } else if (step === DONE) {
      await this.errands.shift()?.();
    }
  }

  private async recolour(): Promise<void> {
    const { data, plan, ids } = this.state;
    const census = this.engine.ask('colour', plan);
    const geometry = geometryOf(data.geometry, plan);
    const { title, colouring } = await census;
    this.scene = {
      geometry,
      ids,
      unit: data.unit,
      groupNames: data.groupNames,
      off: switchedOff(plan.edits),
      colouring,
      overlay: { caption: '' },
      links: null,
      shapes: true,
      land: data.map,
      budget: BUDGET,
    };
    this.insetLinks = null;
    this.canvas.show(data, plan, geometry);
    say('title', title);
    say('rule', sentence(describeRule(geometry, data.unit)));
    this.paint();
  }

  private async layOver(scene: Scene): Promise<void> {
    const { request } = this.controls;
    const lacking =
      request.from === undefined
        ? request.show === 'hops' || request.show === 'path'
        : request.show === 'path' && request.to === undefined;
    const wasPlain = scene.overlay.caption === '';
    scene.overlay = { caption: '' };
    try {
      scene.overlay = await this.engine.ask('overlay', lacking ? { show: 'components' } : request);
      if (lacking)
        scene.overlay.caption = `Click ${request.from === undefined ? 'a site' : 'a second site'}, or type its id.`;
    } finally {
      if (!wasPlain || scene.overlay.caption !== '') this.paint();
    }
  }

  /** The links on a sheet, and in its inset. */
  private async linksFor(sheet: Sheet, scene: Scene, budget: Budget): Promise<[LinkSample | null, LinkSample | null]> {
    if (!input('links').checked) return [null, null];
    const inset = insetView(sheet, scene);
    return [
      await this.engine.ask('links', visibleIn(sheet), budget.links),
      inset && (await this.engine.ask('links', inset.visible(), INSET_LINKS)),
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
    download(this.state.data.name, `-sites.${format}`, await this.engine.ask('table', format));
  }

  private async saveFigure(): Promise<void> {
    const {
      scene,
      canvas: { sheet, layout },
    } = this;
    if (!scene) return;
    const [links, insetLinks] = await this.linksFor(sheet, scene, FIGURE_BUDGET);
    const text = {
      title: element('title').textContent ?? '',
      rule: describeRule(scene.geometry, scene.unit),
      panels: layout.note,
    };
    const figure = figureOf(sheet, { ...scene, links, budget: FIGURE_BUDGET }, insetLinks, text);
    download(this.state.data.name, '.svg', new Blob([figure], { type: 'image/svg+xml' }));
  }
}

new Page().start();
