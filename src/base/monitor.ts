/**
 * What a developer can see and set of the work done on a graph. Each graph owns a `Monitor`, and shares it with every subgraph
 * and index that is made from it. No setting changes an answer, though one may change which of several witnesses is found.
 *
 * Work is counted in *steps*: a node opened, a site visited, or 16 pairs tested. Tests and `npm run hunt` read the count, so they need
 * no clock. A heuristic spends steps from a `Budget`, and hands over to a method with a proven bound when that is overdrawn.
 */

export class Monitor {
  /** Multiplies every budget. At 0, heuristics hand over at once, so that even small inputs reach the methods behind them. */
  budgetScale = 1;
  /** The engines that go first wherever they accept the input, named as "job: engine". See engines.ts. */
  readonly forced = new Set<string>();
  /** How often each engine or fallback has run, under the same names, in the order of their first runs. */
  readonly ran = new Map<string, number>();
  /** A typed array holds a fraction without changing the object's layout. */
  private readonly tally = new Float64Array(1);

  /** The steps taken so far, on this thread. */
  get steps(): number {
    return this.tally[0];
  }

  countSteps(count: number): void {
    this.tally[0] += count;
  }

  /** Records that an engine or a fallback has run. */
  record(name: string): void {
    this.ran.set(name, (this.ran.get(name) ?? 0) + 1);
  }

  /** What a heuristic may spend, given its usual budget. */
  scaleBudget(usual: number): number {
    return usual * this.budgetScale;
  }
}

/** A token bucket of steps: each query adds an allowance, and what it does not spend is saved for later ones, up to a limit. */
export class Budget {
  /** All that was ever spent. */
  spent = 0;
  /** It is overdrawn once `spent` is past this. */
  private limit: number;
  private readonly scale: number;
  private readonly allowance: number;
  private readonly mostSaved: number;

  /** @param mostOwed - Debt beyond this is forgiven at each grant. */
  constructor(
    monitor: Monitor,
    allowance: number,
    mostSaved: number,
    private readonly mostOwed = 2 ** 30,
  ) {
    this.scale = monitor.budgetScale;
    this.allowance = allowance * this.scale;
    this.limit = this.mostSaved = mostSaved * this.scale - 1;
  }

  get left(): number {
    return this.limit - this.spent;
  }

  get overdrawn(): boolean {
    return this.spent > this.limit;
  }

  /** Adds the allowance of so many queries. */
  grant(queries: number): void {
    this.limit = this.spent + Math.min(this.mostSaved, Math.max(-this.mostOwed, this.left) + queries * this.allowance);
  }

  /** Gives back steps that led to output, and so were not wasted. */
  refund(count: number): void {
    this.limit += count * this.scale;
  }

  spend(count: number): void {
    this.spent += count;
  }
}
