import { Cancelled, Engine } from './engine.js';
import type { Service } from './messages.js';

/** A worker for work that the picture must never wait for. A new question drops the last. */
export class Sideline {
  private engine: Engine | null = null;
  private pending: object | null = null;

  /** Gives null if the question was dropped. */
  async ask<Name extends 'sweep' | 'compare'>(
    name: Name,
    ...args: Parameters<Service[Name]>
  ): Promise<Awaited<ReturnType<Service[Name]>> | null> {
    this.drop();
    const ticket = (this.pending = {});
    try {
      return await (this.engine ??= new Engine()).ask(name, ...args);
    } catch (error) {
      if (error instanceof Cancelled) return null;
      throw error;
    } finally {
      if (this.pending === ticket) this.pending = null;
    }
  }

  drop(): void {
    if (this.pending) this.engine?.restart();
    this.pending = null;
  }
}
