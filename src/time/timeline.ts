import { SAME_TIME, type CheckedProblem } from './checked-problem.js';
import type { Solution } from './options.js';

/** A cursor over a problem's events and output times. */
export class Timeline {
  readonly outputs: Solution['outputs'] = [];
  /** Times closer than this are the same. */
  readonly slack: number;
  private readonly outputOrder: number[];
  private eventsDone = 0;
  private outputsDone = 0;

  constructor(private readonly problem: CheckedProblem) {
    const { outputTimes, duration } = problem;
    this.slack = SAME_TIME * duration;
    this.outputOrder = outputTimes.map((_, i) => i).sort((a, b) => outputTimes[a] - outputTimes[b]);
  }

  /** The time of the next event, or the end. */
  get nextEvent(): number {
    const { events, duration } = this.problem;
    const time = this.eventsDone < events.length ? events[this.eventsDone].time : duration;
    return time < duration - this.slack ? time : duration;
  }

  get nextOutput(): number {
    const { outputOrder, outputsDone } = this;
    if (outputsDone === outputOrder.length) return Infinity;
    return this.problem.outputTimes[outputOrder[outputsDone]];
  }

  /** Applies the events that are due at `time` to each state, and tells whether there were any. */
  applyEvents(time: number, ...states: Float64Array[]): boolean {
    const { events } = this.problem;
    const before = this.eventsDone;
    while (this.eventsDone < events.length && events[this.eventsDone].time <= time + this.slack) {
      const event = events[this.eventsDone++];
      for (const u of states) event.apply(u, event.time);
    }
    return this.eventsDone > before;
  }

  /** Stores `u` as each output that is due at `time`, and tells whether there were any. */
  record(time: number, u: Float64Array): boolean {
    const before = this.outputsDone;
    while (this.nextOutput <= time + this.slack) {
      this.outputs[this.outputOrder[this.outputsDone]] = { time: this.nextOutput, u: u.slice() };
      this.outputsDone++;
    }
    return this.outputsDone > before;
  }
}
