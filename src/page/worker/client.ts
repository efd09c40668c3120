/** The page's side of the workers: it starts them, sends requests, and cancels them. This runs on the main thread. */
import { element } from '../dom.js';
import type { WorkerReply, Service } from './messages.js';

/** The error of a request that was dropped because its worker was stopped. */
export class Cancelled extends Error {}

/**
 * A Web Worker behind an asynchronous interface. Its work is synchronous, so the only way to cancel is to replace it.
 */
export class WorkerClient {
  private readonly address: string;
  private worker: Worker;
  private waiting: { resolve: (value: never) => void; reject: (error: Error) => void }[] = [];

  constructor(private readonly onProgress?: (share: number) => void) {
    this.address = URL.createObjectURL(new Blob([element('worker').textContent ?? ''], { type: 'text/javascript' }));
    this.worker = this.start();
  }

  /**
   * Sends a request. Replies are matched to requests by their order, so none may be sent while an asynchronous one
   * (`read`) is pending.
   */
  ask<Name extends keyof Service>(
    name: Name,
    ...args: Parameters<Service[Name]>
  ): Promise<Awaited<ReturnType<Service[Name]>>> {
    this.worker.postMessage({ name, args });
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** Rejects the pending requests and starts a new worker, which must be sent the data again. */
  restart(reason: Error = new Cancelled()): void {
    this.worker.terminate();
    this.worker.onmessage = null;
    for (const { reject } of this.waiting.splice(0)) reject(reason);
    this.worker = this.start();
  }

  private start(): Worker {
    const worker = new Worker(this.address);
    worker.onmessage = ({ data: reply }: MessageEvent<WorkerReply>): void => {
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

/**
 * An extra worker, started on first use, for work that the picture must not wait for. A new request cancels the last.
 */
export class BackgroundWorker {
  private client: WorkerClient | null = null;
  private pending: object | null = null;

  /** Resolves to null if the request was cancelled. */
  async ask<Name extends 'sweep' | 'compare'>(
    name: Name,
    ...args: Parameters<Service[Name]>
  ): Promise<Awaited<ReturnType<Service[Name]>> | null> {
    this.drop();
    const ticket = (this.pending = {});
    try {
      return await (this.client ??= new WorkerClient()).ask(name, ...args);
    } catch (error) {
      if (error instanceof Cancelled) return null;
      throw error;
    } finally {
      if (this.pending === ticket) this.pending = null;
    }
  }

  drop(): void {
    if (this.pending) this.client?.restart();
    this.pending = null;
  }
}
