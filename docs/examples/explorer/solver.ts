import type { Settings } from './model/settings.js';
import SolveWorker from './worker.js?worker&inline';
import type { Reply } from './worker.js';

/** How long outdated work may go on. Quick work ends in time, so a dragged slider keeps drawing. */
const MAX_OUTDATED_MS = 400;

/** Solves off the main thread. Only the newest request waits, and slow outdated work is killed. */
export class Solver {
  private worker?: Worker;
  private isBusy = false;
  private waiting?: Settings;
  private deadline?: ReturnType<typeof setTimeout>;
  private readonly onReply: (reply: Reply, isCurrent: boolean) => void;

  constructor(onReply: Solver['onReply']) {
    this.onReply = onReply;
  }

  request(settings: Settings): void {
    this.waiting = settings;
    if (this.isBusy) this.deadline ??= setTimeout(() => this.abandon(), MAX_OUTDATED_MS);
    else this.next();
  }

  cancel(): void {
    this.waiting = undefined;
    if (this.isBusy) this.abandon();
  }

  /** A busy worker reads no messages, so the only way to stop it is to end it. */
  private abandon(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.next();
  }

  private next(): void {
    const settings = this.waiting;
    clearTimeout(this.deadline);
    this.deadline = this.waiting = undefined;
    this.isBusy = settings !== undefined;
    if (settings) (this.worker ??= this.spawn()).postMessage(settings);
  }

  private spawn(): Worker {
    const worker = new SolveWorker();
    const receive = (reply: Reply): void => {
      if (worker !== this.worker) return;
      this.onReply(reply, this.waiting === undefined);
      if (reply.kind !== 'progress') this.next();
    };
    worker.onmessage = ({ data }) => receive(data);
    worker.onerror = ({ message }) => receive({ kind: 'failed', message });
    return worker;
  }
}
