import { element } from '../dom.js';
import type { Reply, Service } from './messages.js';

/** A question was dropped, because its worker was stopped. */
export class Cancelled extends Error {}

/** The worker, as a set of asynchronous methods. Its work is synchronous, so cancelling means replacing it. */
export class Engine {
  private readonly address: string;
  private worker: Worker;
  private waiting: { resolve: (value: never) => void; reject: (error: Error) => void }[] = [];

  constructor(private readonly onProgress?: (share: number) => void) {
    this.address = URL.createObjectURL(new Blob([element('worker').textContent ?? ''], { type: 'text/javascript' }));
    this.worker = this.start();
  }

  /** One question at a time, or ones that the worker answers without waiting: replies are matched by their order. */
  ask<Name extends keyof Service>(
    name: Name,
    ...args: Parameters<Service[Name]>
  ): Promise<Awaited<ReturnType<Service[Name]>>> {
    this.worker.postMessage({ name, args });
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** The new worker knows nothing, and must be given the data again. */
  restart(reason: Error = new Cancelled()): void {
    this.worker.terminate();
    this.worker.onmessage = null;
    for (const { reject } of this.waiting.splice(0)) reject(reason);
    this.worker = this.start();
  }

  private start(): Worker {
    const worker = new Worker(this.address);
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>): void => {
      if ('progress' in reply) this.onProgress?.(reply.progress);
      else if ('error' in reply) this.waiting.shift()?.reject(new Error(reply.error));
      else this.waiting.shift()?.resolve(reply.value as never);
    };
    worker.onerror = (): void => {
      for (const { reject } of this.waiting.splice(0))
        reject(new Error('the background worker stopped: reload the page'));
    };
    return worker;
  }
}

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
