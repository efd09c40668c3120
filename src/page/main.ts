/** The interactive page. It keeps what is shown in step with the controls, asking the worker for one thing at a time. */
import { figureOf } from '../draw/figure.js';
import type { LinkSample } from '../draw/link-sample.js';
import { decodePageData, idsOfPage, type PageData } from '../draw/page-data.js';
import { INSET_LINKS, insetView } from '../draw/paint-inset.js';
import { type Budget, FIGURE_BUDGET, legendOf, type Scene } from '../draw/scene.js';
import { describeSetting } from '../draw/setting-words.js';
import { type Sheet, visibleIn } from '../draw/sheet.js';
import { describeRule } from '../datasets/rule.js';
import { printable } from '../words.js';
import { Controls } from './controls.js';
import { download, element, input, say, sentence, showError, showLegend } from './dom.js';
import { Cancelled, Engine } from './engine.js';
import { MapCanvas } from './map-canvas.js';
import { withRule } from './messages.js';
import { describeSite } from './tooltip-text.js';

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
  private data = decodePageData(element('data').textContent ?? '');
  private scene: Scene | null = null;
  private insetLinks: LinkSample | null = null;
  private due = DATA;
  /** What to do once the picture is up to date. */
  private errand: (() => Promise<void>) | null = null;
  private busySince: number | null = null;
  private step = DONE;
  private readonly engine = new Engine(
    element('worker').textContent ?? '',
    (share) => (element<HTMLProgressElement>('progress').value = share),
  );
  private readonly controls = new Controls((rule) => this.change(rule ? COLOURS : OVERLAY), showError);
  private readonly canvas = new MapCanvas(this.data, {
    moved: () => (this.paint(), this.redo(LINKS)),
    picked: (site) => (this.controls.pick(site), this.change(OVERLAY)),
    describe: (site) => (this.scene ? describeSite(this.scene, this.data, site) : ''),
  });

  start(): void {
    this.adopt(this.data);
    input('links').addEventListener('change', () => this.redo(LINKS));
    input('shapes').addEventListener('change', () => this.paint());
    element('cancel').addEventListener('click', () => this.cancel());
    element('save').addEventListener('click', () => this.afterwards(() => this.save()));
    element('open').addEventListener('click', () => input('file').click());
    input('file').addEventListener('change', () => this.open(input('file').files?.[0]));
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      document.addEventListener(type, (event) => {
        event.preventDefault();
        document.body.classList.toggle('dropping', type === 'dragover');
        if (type === 'drop') this.open(event.dataTransfer?.files[0]);
      });
    }
  }

  private adopt(data: PageData): void {
    [this.data, this.scene] = [data, null];
    this.controls.reset(data, idsOfPage(data));
    document.title = `${data.name} – diskgraph`;
    say('columns', `Columns: ${data.columns}.`);
    say('setting', describeSetting(data.geometry));
    this.redo(DATA);
  }

  private open(file: File | undefined): void {
    if (!file) return;
    this.change(DONE);
    this.afterwards(async () => {
      input('file').value = '';
      const data = await this.engine.ask('read', file).catch((error: Error) => {
        throw error instanceof Cancelled
          ? error
          : new Error(
              `cannot open ${printable(file.name)}: ${error.message}. Flags like those named here go with "diskgraph draw"`,
            );
      });
      this.adopt(data);
    });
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
    this.errand = null;
    this.engine.restart();
    this.redo(DATA);
  }

  private afterwards(errand: () => Promise<void>): void {
    this.errand = errand;
    this.redo(DONE);
  }

  private redo(step: number): void {
    this.due = Math.min(this.due, step);
    if (this.busySince === null) void this.catchUp();
  }

  private async catchUp(): Promise<void> {
    document.body.ariaBusy = 'true';
    while (this.due < DONE || this.errand) {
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
    this.busySince = null;
    document.body.ariaBusy = 'false';
  }

  private async take(step: number): Promise<void> {
    const { scene, errand } = this;
    if (step === DATA) await this.engine.ask('use', this.data);
    else if (step === COLOURS) await this.recolour();
    else if (step === OVERLAY && scene) await this.layOver(scene);
    else if (step === LINKS && scene) {
      // While the slider is moving, the next step comes first.
      await new Promise((resolve) => setTimeout(resolve, scene.geometry.x.length > 5000 ? 120 : 0));
      if (this.due <= LINKS) return;
      [scene.links, this.insetLinks] = await this.linksFor(this.canvas.sheet, scene, BUDGET);
      if (this.due > OVERLAY) this.paint();
    } else if (step === DONE) {
      this.errand = null;
      await errand?.();
    }
  }

  private async recolour(): Promise<void> {
    const {
      data,
      controls: { rule, request },
    } = this;
    const { title, colouring } = await this.engine.ask('colour', rule, request.group);
    const geometry = withRule(data.geometry, rule);
    this.scene = {
      geometry,
      ids: idsOfPage(data),
      unit: data.unit,
      groupNames: data.groupNames,
      colouring,
      overlay: { caption: '' },
      links: null,
      shapes: true,
      land: data.map,
      budget: BUDGET,
    };
    this.insetLinks = null;
    this.canvas.show(data, request.group);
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
    say('notes', this.canvas.paint(scene, this.insetLinks).join(' '));
    say('caption', scene.overlay.caption);
    showLegend(legendOf(scene));
  }

  private async save(): Promise<void> {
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
    download(`${this.data.name.replace(/\.[^.]*$/, '')}.svg`, new Blob([figure], { type: 'image/svg+xml' }));
  }
}

new Page().start();
