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
  private balance: number;
  private readonly allowance: number;
  private readonly mostSaved: number;

  /** @param mostOwed - Debt beyond this is forgiven at each query. */
  constructor(
    allowance: number,
    mostSaved: number,
    private readonly mostOwed = Infinity,
  ) {
    this.allowance = allowed(allowance);
    this.balance = this.mostSaved = allowed(mostSaved) - 1;
  }

  get left(): number {
    return this.balance;
  }

  get overdrawn(): boolean {
    return this.balance < 0;
  }

  /** Adds the allowance of so many queries. */
  grant(queries: number): void {
    this.balance = Math.min(this.mostSaved, Math.max(-this.mostOwed, this.balance) + queries * this.allowance);
  }

  /** Adds steps that were well spent. */
  refund(count: number): void {
    this.balance += allowed(count);
  }

  /** Takes steps that have been counted elsewhere. */
  charge(count: number): void {
    this.balance -= count;
    this.spent += count;
  }

  /** Takes steps, and counts them. */
  spend(count: number): void {
    this.charge(count);
    tally[0] += count;
  }
}
