/** The slider and its number field, which set the range, the factor on the radii, or the gap. */
import { limits } from '../../base/limits.js';
import { roundUp } from '../../ranges/round-values.js';
import { input, say, showError } from '../dom.js';
import { variedIn } from '../state/scenario.js';
import type { State } from '../state/state.js';

/** The slider is logarithmic, with this many steps for a factor of ten. It spans one such factor either way. */
const STEPS = 60;

export class Slider {
  /** The value at the middle of the slider, and the size of the number field's unit (1000 for kilometres). */
  private middle = 1;
  private unitSize = 1;

  constructor(private readonly state: State) {
    state.on(['data'], () => this.reset());
    state.on(['rule'], () => this.show());
    input('slider').addEventListener('input', () =>
      state.setRule({ reach: this.reachAt(input('slider').valueAsNumber) }),
    );
    input('reach').addEventListener('change', () => {
      const reach = Number((input('reach').valueAsNumber * this.unitSize).toPrecision(this.unitSize === 1 ? 17 : 15));
      if (reach >= 0 && reach <= limits.magnitude) state.setRule({ reach });
      else showError('give a number, 0 or more');
    });
  }

  /** The value at a step of the slider. For a gap, the lowest step is 0. */
  private reachAt(step: number): number {
    if (step === -STEPS && this.state.data.geometry.polygons) return 0;
    return step === 0 ? this.middle : Number((this.middle * 10 ** (step / STEPS)).toPrecision(3));
  }

  private reset(): void {
    const { data, rule } = this.state;
    const { geometry, unit } = data;
    const varied = variedIn(geometry);
    const typical = typeof geometry.r === 'number' ? 0 : geometry.r[geometry.r.length >> 1];
    this.middle = rule.reach || roundUp(typical, 1) || 1;
    this.unitSize = varied !== 'radius scale' && unit === 'm' && this.middle >= 1000 ? 1000 : 1;
    const suffix = varied === 'radius scale' || !unit ? '' : ` (${this.unitSize > 1 ? 'km' : unit})`;
    say('reach-name', `${varied[0].toUpperCase()}${varied.slice(1)}${suffix}`);
    input('slider').value = '0';
    this.show();
  }

  /** Shows the current value. One that was not set by the slider becomes its new middle. */
  private show(): void {
    const { reach } = this.state.rule;
    if (reach !== this.reachAt(input('slider').valueAsNumber)) {
      this.middle = reach || this.middle;
      input('slider').value = reach ? '0' : String(-STEPS);
    }
    input('reach').value = input('slider').ariaValueText = String(
      this.unitSize === 1 ? reach : Number((reach / this.unitSize).toPrecision(15)),
    );
  }
}
