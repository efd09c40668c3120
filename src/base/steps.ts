/**
 * Work, counted in steps: a node opened, a pair tested, a site visited. Heuristics spend steps from a `Budget`, and hand
 * over to a method with a proven bound when it is overdrawn. Tests and the hunter read the count, so they need no clock.
 */

const tally = new Float64Array(1);
let patience = 1;

export function countSteps(count: number): void {
  tally[0] += count;
}

/** The steps that a call takes on this thread. */
export function stepsOf(call: () => unknown): number {
  const before = tally[0];
  call();
  return tally[0] - before;
}

/** What a heuristic may spend, given its usual allowance. */
export function allowed(usual: number): number {
  return usual * patience;
}

/** Runs a call in which heuristics may spend nothing, so that even small inputs reach the methods behind them. */
export function withoutPatience<Result>(call: () => Result): Result {
  patience = 0;
  try {
    return call();
  } finally {
    patience = 1;
  }
}

/** Steps that may be taken: an allowance for each query, of which some can be saved for later ones. */
export class Budget {
  /** All that was ever spent. */
  spent = 0;
  /** It is overdrawn once `spent` is past this. */
  private limit: number;
  private readonly allowance: number;
  private readonly mostSaved: number;

  /** @param mostOwed - Debt beyond this is forgiven at each grant. */
  constructor(
    allowance: number,
    mostSaved: number,
    private readonly mostOwed = 2 ** 30,
  ) {
    this.allowance = allowed(allowance);
    this.limit = this.mostSaved = allowed(mostSaved) - 1;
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

  /** Gives back steps that were well spent. */
  refund(count: number): void {
    this.limit += count * patience;
  }

  spend(count: number): void {
    this.spent += count;
  }
}
