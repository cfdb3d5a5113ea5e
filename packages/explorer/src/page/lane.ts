import type { Reply, Request, Tasks } from '../tasks.ts';
import { SETUP } from './setup.ts';

export type Argument<T extends keyof Tasks> = Parameters<Tasks[T]>[0];
export type Value<T extends keyof Tasks> = ReturnType<Tasks[T]>['value'];

export type Listener<T extends keyof Tasks> = (reply: Reply<Value<T>>) => void;

interface Order<T extends keyof Tasks> {
  argument: Argument<T>;
  listener: Listener<T>;
}

/** How long a first try may hold up a newer one, in milliseconds. Ending it costs the worker its optimised code. */
const PATIENCE = 1500;

const script: string = URL.createObjectURL(new Blob([SETUP.worker], { type: 'text/javascript' }));

/**
 * A worker that does the latest order. Those between are dropped. A first try is short and is let finish, so that the
 * picture moves with a slider; a second try may be long, and its worker is ended as soon as it is stale.
 */
export class Lane<T extends keyof Tasks> {
  private readonly task: T;
  private worker: Worker | undefined;
  private running: (Order<T> & { isFirstTry: boolean }) | undefined;
  private waiting: Order<T> | undefined;
  private timer: number | undefined;

  constructor(task: T) {
    this.task = task;
  }

  ask(argument: Argument<T>, listener: Listener<T>): void {
    const order = { argument, listener };
    if (!this.running?.isFirstTry) {
      this.restart(order);
      return;
    }
    this.waiting = order;
    this.timer ??= window.setTimeout(() => this.restart(this.waiting), PATIENCE);
  }

  /** No listener hears anything more. */
  cancel(): void {
    this.restart(undefined);
  }

  private restart(order: Order<T> | undefined): void {
    if (this.running) {
      this.worker?.terminate();
      this.worker = undefined;
    }
    this.start(order, true);
  }

  private start(order: Order<T> | undefined, isFirstTry: boolean): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.waiting = undefined;
    this.running = order && { ...order, isFirstTry };
    if (!order) return;
    this.worker ??= this.spawn();
    this.worker.postMessage({ task: this.task, argument: order.argument, isFirstTry } satisfies Request);
  }

  private spawn(): Worker {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<Reply<Value<T>>>) => {
      if (worker !== this.worker) return;
      if ('value' in data && data.isMoreComing) this.running?.listener(data);
      else this.finish(data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      if (worker !== this.worker) return;
      this.worker = undefined;
      this.finish({ error: `The computation stopped: ${event.message ?? 'this browser did not start its worker'}.` });
    };
    return worker;
  }

  private finish(reply: Reply<Value<T>>): void {
    const { running, waiting } = this;
    if (!waiting && 'value' in reply && reply.isPartial) this.start(running, false);
    else this.start(waiting, true);
    running?.listener(reply);
  }
}
