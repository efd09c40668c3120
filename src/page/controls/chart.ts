/**
 * The chart of components against the slider's value. It marks the current value, and a click or a key on it sets
 * another.
 */
import { formatCount } from '../../base/words.js';
import { roundLength } from '../../draw/lengths.js';
import { axisFor, SERIES, seriesPoints, type ValueAxis } from '../../draw/sweep-chart.js';
import type { SweepRow } from '../../ranges/sweep.js';
import { element, say } from '../dom.js';
import { variedIn } from '../state/scenario.js';
import type { State } from '../state/state.js';
import { BackgroundWorker } from '../worker/client.js';

/** The plot, in the units of the chart's view box. */
const [WIDTH, HEIGHT] = [260, 64];
/** How far each key moves the value, as a share of the axis. */
const KEYS: Record<string, number> = {
  ArrowLeft: -0.025,
  ArrowDown: -0.025,
  ArrowRight: 0.025,
  ArrowUp: 0.025,
  PageDown: -0.2,
  PageUp: 0.2,
  Home: -Infinity,
  End: Infinity,
};
/**
 * With more sites than this, computing the chart would compete with the picture for a core. It then starts later, and a
 * change of the rule cancels it.
 */
const MANY = 20_000;

function shape(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.textContent = text;
  return made;
}

const clamped = (share: number): number => Math.max(0, Math.min(1, share));

export class Chart {
  private readonly chart = element('chart');
  private readonly background = new BackgroundWorker();
  private axis: ValueAxis | null = null;
  private ends = [0, 0];
  private directed = false;
  private stale = true;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly state: State) {
    state.on(['data'], () => this.draw([]));
    state.on(['data', 'group', 'edits'], () => this.expire());
    state.on(['rule'], () => {
      const { reach, directed } = state.rule;
      clearTimeout(this.timer);
      const outside = this.axis && (reach < this.ends[0] || reach > this.ends[1]);
      const competing = this.chart.ariaBusy === 'true' && state.size > MANY;
      if (directed !== this.directed || outside || competing) this.expire();
      this.mark();
    });
    state.on(['settled'], () => {
      clearTimeout(this.timer);
      const rest = state.size > MANY ? 700 : 100;
      if (this.stale && !state.dragging) this.timer = setTimeout(() => void this.compute(), rest);
    });
    const follow = ({ clientX, buttons }: PointerEvent): void => {
      const { x, width } = element('chart-plot').getBoundingClientRect();
      if (buttons === 1) this.choose((clientX - x) / width);
    };
    this.chart.addEventListener('pointerdown', follow);
    this.chart.addEventListener('pointermove', follow);
    this.chart.addEventListener('keydown', (event) => {
      if (!Object.hasOwn(KEYS, event.key) || !this.axis) return;
      event.preventDefault();
      this.choose(clamped(this.axis.shareOf(state.rule.reach)) + KEYS[event.key]);
    });
  }

  private choose(share: number): void {
    if (!this.axis) return;
    const [least, most] = this.ends;
    const value = share <= 0 ? least : Number(this.axis.valueAt(clamped(share)).toPrecision(3));
    const reach = Math.max(least, Math.min(most, value));
    if (reach !== this.state.rule.reach) this.state.setRule({ reach });
  }

  private expire(): void {
    clearTimeout(this.timer);
    this.background.drop();
    [this.stale, this.directed, this.chart.ariaBusy] = [true, this.state.rule.directed, 'true'];
  }

  private async compute(): Promise<void> {
    this.stale = false;
    const rows = await this.background.ask('sweep', this.state.data.geometry, this.state.scenario).catch(() => []);
    if (!rows) return;
    this.draw(rows);
    this.chart.ariaBusy = 'false';
  }

  private words(value: number): string {
    const { geometry, unit } = this.state.data;
    return variedIn(geometry) === 'radius scale' ? `×${roundLength(value, '')}` : roundLength(value, unit);
  }

  private draw(rows: SweepRow[]): void {
    const values = rows.map(({ range = 0 }) => range);
    const axis = (this.axis = rows.length > 0 ? axisFor(values) : null);
    const top = Math.max(0, ...rows.flatMap(({ components, largest }) => [components, largest]));
    this.ends = [values[0] ?? 0, values.at(-1) ?? 0];
    this.chart.ariaLabel = `Components against the ${variedIn(this.state.data.geometry)}`;
    [this.chart.ariaValueMin, this.chart.ariaValueMax] = this.ends.map(String);
    say('chart-top', axis ? formatCount(top) : '');
    const lines = SERIES.filter(({ key }) => key !== 'isolated').flatMap(({ key, colour }) =>
      axis
        ? shape('polyline', { points: seriesPoints(rows, key, axis, top, WIDTH, HEIGHT).join(' '), stroke: colour })
        : [],
    );
    element('chart-lines').replaceChildren(...lines, ...(axis ? this.ticksOf(axis) : []));
    this.mark();
  }

  /** The ticks and their labels, leaving out those that would overlap. */
  private ticksOf(axis: ValueAxis): SVGElement[] {
    let free = -Infinity;
    return axis.ticks.flatMap((tick) => {
      const [x, label] = [axis.shareOf(tick) * WIDTH, this.words(tick)];
      const half = 2.9 * label.length;
      const middle = Math.max(half - 3, Math.min(WIDTH + 3 - half, x));
      if (middle - half < free) return [];
      free = middle + half + 8;
      return [shape('path', { d: `M${x} ${HEIGHT}v4` }), shape('text', { x: middle, y: HEIGHT + 15 }, label)];
    });
  }

  private mark(): void {
    const { reach } = this.state.rule;
    const x = clamped(this.axis?.shareOf(reach) ?? 0) * WIDTH;
    element('chart-mark').setAttribute('d', this.axis ? `M${x.toFixed(1)} -2V${HEIGHT}` : '');
    [this.chart.ariaValueNow, this.chart.ariaValueText] = [String(reach), this.words(reach)];
  }
}
