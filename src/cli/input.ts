import type { Dataset } from '../datasets/dataset.js';
import { mercatorDoubt } from '../datasets/doubts/system.js';
import { unitDoubt } from '../datasets/read/read-links.js';
import { converter, findAngleUnit, findUnit, inUnit, parseDistance, type Unit } from '../formats/cells/units.js';
import type { Route } from '../graphs/route.js';
import { formatLength, printable } from '../base/words.js';

/** A dataset, with the means to speak of its sites. */
export class Input {
  readonly graph: Dataset['graph'];
  private checkedIds = false;

  constructor(
    readonly dataset: Dataset,
    readonly name: string,
    readonly warn: (message: string) => void,
    /** The words after the command. */
    readonly args: string[],
  ) {
    this.graph = dataset.graph;
  }

  site(flag: string, id: string): number {
    return this.dataset.ids.siteOf(id, flag);
  }

  ids(sites: ArrayLike<number>): string[] {
    this.checkIds();
    return Array.from(sites, (site) => this.dataset.ids.at(site));
  }

  /** Warns, once, if ids are about to name sites and some are shared. */
  checkIds(): void {
    const duplicate = this.checkedIds ? null : this.dataset.ids.duplicate();
    if (duplicate) this.warn(duplicate);
    this.checkedIds = true;
  }

  /** A site's id, for people. */
  show(site: number): string {
    return printable(this.ids([site])[0]);
  }

  /** A flag's distance, in the unit of the graph's lengths. */
  distance(flag: string, text: string): number {
    const distance = parseDistance(flag, text);
    const value = inUnit(distance, (this.dataset.unit || 'm') as Unit);
    if (distance.unit && !this.dataset.unit) this.warn(unitDoubt(flag, distance.unit));
    const doubt = distance.value > 0 && mercatorDoubt(this.dataset, flag, distance.unit !== undefined);
    if (doubt) this.warn(doubt);
    return value;
  }

  /** A distance as a flag would take it. */
  flagValue(value: number): string {
    const { unit } = this.dataset;
    const larger = unit === 'm' && value >= 1000 ? 'km' : unit === 'deg' && value < 0.1 ? 'arcsec' : undefined;
    const named = /^[a-z]+$/.test(unit) && (findUnit(unit) ?? findAngleUnit(unit)) === unit;
    return larger
      ? `${Number(converter(unit as Unit, larger)(value).toPrecision(12))}${larger}`
      : `${value}${named ? unit : ''}`;
  }

  length(length: number): string {
    return formatLength(length, this.dataset.unit);
  }

  /** "a – b – c – a", with the middle of a long route left out. */
  route({ sites, hops }: Route): string {
    const stops = hops === sites.length ? [...sites, sites[0]] : sites;
    const show = (some: number[]): string[] => some.map((site) => this.show(site));
    const shown = stops.length <= 16 ? show(stops) : [...show(stops.slice(0, 8)), '…', ...show(stops.slice(-3))];
    return shown.join(this.graph.directed ? ' → ' : ' – ');
  }
}
