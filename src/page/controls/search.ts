/** The search box, which finds sites by id or by any column that the page carries. */
import { TextList } from '../../base/texts.js';
import { formatCount, printable } from '../../base/words.js';
import { element, input, say } from '../dom.js';
import type { State } from '../state/state.js';

const MOST_LISTED = 8;
/** The search yields to the event loop after this many milliseconds, so that the page stays responsive. */
const TIME_SLICE = 15;

interface Match {
  site: number;
  /** The cell that matched, unless it was the id. */
  cell: string;
  /** 0 for the whole id, 1 for a whole cell, 2 for the start of either, and 3 for any part. */
  rank: number;
}

/** Folds case and strips accents, so that matching ignores both. */
const folded = (text: string): string =>
  /^[ -~]*$/.test(text) ? text.toLowerCase() : text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

export class SiteSearch {
  private readonly box = input('search');
  private readonly list = element('matches');
  private searching: Promise<Match[]> = Promise.resolve([]);
  private searchNumber = 0;

  constructor(
    private readonly state: State,
    private readonly goTo: (site: number) => void,
  ) {
    const { box, list } = this;
    state.on(['data'], () => {
      box.value = '';
      box.placeholder = `Find a site by ${state.data.kept.length > 0 ? 'id or any column' : 'its id'}`;
    });
    state.on(['data', 'edits'], () => this.close());
    box.addEventListener('input', () => void (this.searching = this.search()));
    element('finder').addEventListener('keydown', (event) => {
      const stops = [box, ...list.querySelectorAll('button')];
      const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
      if (step !== 0) stops[stops.indexOf(event.target as HTMLInputElement) + step]?.focus();
      else if (event.key === 'Escape') {
        box.focus();
        this.close();
      } else if (event.key === 'Enter' && event.target === box) void this.takeFirst();
      else return;
      event.preventDefault();
    });
    document.addEventListener(
      'pointerdown',
      ({ target }) => element('finder').contains(target as Node) || this.close(),
    );
  }

  private async takeFirst(): Promise<void> {
    if (element('found').hidden) this.searching = this.search();
    const [first] = await this.searching;
    if (first) this.take(first.site);
  }

  private take(site: number): void {
    this.close();
    element('map').focus();
    this.goTo(site);
  }

  private close(): void {
    this.searchNumber++;
    element('found').hidden = true;
  }

  /** Lists the best matches, and returns them; or none, if something else was asked for meanwhile. */
  private async search(): Promise<Match[]> {
    const searchNumber = ++this.searchNumber;
    const wanted = folded(this.box.value.trim());
    if (wanted === '') return (this.close(), []);
    const { ids, data } = this.state;
    const columns = data.kept.map(({ name, cells }) => ({ name, texts: TextList.unpack(cells) }));
    const rankOf = (text: string, whole: number): number => {
      const plain = folded(text);
      return plain === wanted ? whole : plain.startsWith(wanted) ? 2 : plain.includes(wanted) ? 3 : Infinity;
    };
    const byRank: Match[][] = [[], [], [], []];
    let [count, since] = [0, performance.now()];
    for (let site = 0; site < ids.size; site++) {
      const match = { site, cell: '', rank: rankOf(ids.at(site), 0) };
      for (const { name, texts } of columns) {
        const rank = site < texts.length ? rankOf(texts.at(site), 1) : Infinity;
        if (rank < match.rank) [match.rank, match.cell] = [rank, `${printable(name)}: ${printable(texts.at(site))}`];
      }
      if (match.rank < Infinity) count++;
      if (match.rank < Infinity && byRank[match.rank].length < MOST_LISTED) byRank[match.rank].push(match);
      if (site % 256 > 0 || performance.now() - since < TIME_SLICE) continue;
      await new Promise((resolve) => setTimeout(resolve));
      if (searchNumber !== this.searchNumber) return [];
      since = performance.now();
    }
    const best = byRank.flat().slice(0, MOST_LISTED);
    this.show(best, count);
    return best;
  }

  private show(matches: Match[], count: number): void {
    const words = count === 0 ? 'No site matches' : count === 1 ? '1 match' : `${formatCount(count)} matches`;
    say('match-count', count > matches.length ? `${words}; the best ${matches.length}:` : words);
    this.list.replaceChildren(
      ...matches.map(({ site, cell }) => {
        const item = document.createElement('li');
        const button = item.appendChild(document.createElement('button'));
        const id = Object.assign(document.createElement('b'), { textContent: printable(this.state.ids.at(site)) });
        button.append(id, cell && ` ${cell}`);
        button.addEventListener('click', () => this.take(site));
        return item;
      }),
    );
    element('found').hidden = false;
  }
}
