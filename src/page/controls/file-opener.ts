/** Opens a chosen or dropped file, lets the user choose its columns, and shows the warnings from reading it. */
import { plural, printable } from '../../base/words.js';
import type { ReadOptions } from '../../datasets/options.js';
import { describeSetting } from '../../draw/scene/captions.js';
import { element, input, say, sentence, showError } from '../dom.js';
import type { State } from '../state/state.js';
import type { WorkerClient } from '../worker/client.js';

const FIELDS = ['first', 'second', 'radius', 'id', 'by', 'time', 'between'] as const;

const listOf = (field: string): HTMLSelectElement => element<HTMLSelectElement>(`column-${field}`);

export class FileOpener {
  private readonly dialog = element<HTMLDialogElement>('chooser');
  /** The file whose columns the dialog offers. */
  private file: File | null = null;

  /** @param run - Queues a task, to run when the worker is free. */
  constructor(
    private readonly state: State,
    private readonly client: WorkerClient,
    private readonly run: (task: () => Promise<void>) => void,
  ) {
    state.on(['data'], () => this.describe());
    element('open').addEventListener('click', () => input('file').click());
    input('file').addEventListener('change', () => {
      this.open(input('file').files?.[0]);
      // Otherwise choosing the same file again would fire no change event.
      input('file').value = '';
    });
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      document.addEventListener(type, (event) => {
        event.preventDefault();
        document.body.classList.toggle('dropping', type === 'dragover');
        if (type === 'drop') this.open(event.dataTransfer?.files[0]);
      });
    }
    element('choose').addEventListener('click', () => this.dialog.showModal());
    element('chooser-cancel').addEventListener('click', () => this.dialog.close());
    listOf('kind').addEventListener('change', () => this.nameAxes());
    element('chooser-form').addEventListener('submit', (event) => {
      event.preventDefault();
      if ((listOf('first').value === '') !== (listOf('second').value === ''))
        return say('chooser-fault', 'Choose both coordinates, or neither.');
      this.open(this.file ?? undefined, this.chosen());
    });
  }

  private open(file: File | undefined, chosen: ReadOptions = {}): void {
    if (!file) return;
    this.run(async () => {
      const reading = await this.client.ask('read', file, chosen);
      if ('data' in reading && !this.mayDiscardEdits(file)) return;
      const { labels } = reading;
      if (file !== this.file && labels.length > 0) this.offer(file, labels);
      say(
        'chooser-fault',
        'fault' in reading ? sentence(reading.fault.replace(/choose with --.*$/, 'choose below')) : '',
      );
      if ('data' in reading) {
        this.dialog.close();
        return this.state.adopt(reading.data);
      }
      const flags = labels.length > 0 ? '' : '. Flags like those named here go with "diskgraph draw"';
      showError(`cannot open ${printable(file.name)}: ${reading.fault}${flags}`);
      if (labels.length > 0 && !this.dialog.open) this.dialog.showModal();
    });
  }

  private mayDiscardEdits({ name }: File): boolean {
    const { length } = this.state.edits;
    return length === 0 || confirm(`Open ${printable(name)}, and discard your ${plural(length, 'edit')}?`);
  }

  private offer(file: File, labels: string[]): void {
    this.file = file;
    element<HTMLFormElement>('chooser-form').reset();
    say('chooser-title', `The columns of ${printable(file.name)}`);
    for (const field of FIELDS) {
      listOf(field).replaceChildren(
        new Option(['by', 'time', 'between'].includes(field) ? 'None' : 'Automatic', ''),
        ...(field === 'radius' ? [new Option('None: one range for all', 'none')] : []),
        ...(field === 'time' ? [new Option('Pool all times', 'none')] : []),
        ...labels.map((label, index) => new Option(label, String(index + 1))),
      );
    }
    this.nameAxes();
    element('choose').hidden = false;
  }

  private nameAxes(): void {
    const planar = listOf('kind').value === 'plane';
    say('column-first-name', planar ? 'x' : 'Longitude');
    say('column-second-name', planar ? 'y' : 'Latitude');
  }

  private chosen(): ReadOptions {
    const [first, second, radius, id, by, time, between] = FIELDS.map((field) => Number(listOf(field).value) || undefined);
    const position =
      listOf('kind').value === 'plane' ? { x: first, y: second, planar: true } : { lon: first, lat: second };
    return {
      ...(first !== undefined && position),
      radius,
      id,
      by,
      time: listOf('time').value === 'none' ? 'none' : time,
      within: input('column-within').value.trim() || undefined,
      dateOrder: (listOf('order').value || undefined) as ReadOptions['dateOrder'],
      between,
      positionsOnly: listOf('radius').value === 'none',
      skipBadRows: input('skip-rows').checked,
    };
  }

  private describe(): void {
    const { name, columns, geometry, warnings } = this.state.data;
    document.title = `${name} – diskgraph`;
    say('columns', `Columns: ${columns}.`);
    say('setting', describeSetting(geometry));
    element('warnings').hidden = warnings.length === 0;
    say('warning-count', `${plural(warnings.length, 'warning')} about this file`);
    element('warning-list').replaceChildren(
      ...warnings.map((text) => Object.assign(document.createElement('li'), { textContent: sentence(text) })),
    );
  }
}
