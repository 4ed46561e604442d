import { SAME_TIME, type CheckedCourse } from './checked-problem.js';
import type { Solution } from './options.js';

/** The start, the events and breakpoints, and the end: ascending, with near times made one. */
export function edgesOf({ events, breakpoints, duration }: CheckedCourse): number[] {
  const slack = SAME_TIME * duration;
  const edges = [0];
  for (const time of [...events.map(({ time }) => time), ...breakpoints].sort((a, b) => a - b)) {
    if (time > edges[edges.length - 1] + slack && time < duration - slack) edges.push(time);
  }
  return duration > 0 ? [...edges, duration] : edges;
}

/** A cursor over a problem's events and output times. */
export class Timeline {
  readonly outputs: Solution['outputs'] = [];
  /** Times closer than this are the same. */
  readonly slack: number;
  private readonly outputOrder: number[];
  private eventsDone = 0;
  private outputsDone = 0;

  constructor(private readonly problem: CheckedCourse) {
    const { outputTimes, duration } = problem;
    this.slack = SAME_TIME * duration;
    this.outputOrder = outputTimes.map((_, i) => i).sort((a, b) => outputTimes[a] - outputTimes[b]);
  }

  get nextOutput(): number {
    return this.outputAfter(0);
  }

  /** The time of the output that has `count` others still to come before it. */
  outputAfter(count: number): number {
    return this.problem.outputTimes[this.outputOrder[this.outputsDone + count]] ?? Infinity;
  }

  /** The next output, unless that is at or after `end`. */
  nextStop(end: number): number {
    return this.nextOutput < end - this.slack ? this.nextOutput : end;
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

/** Moves a time at either end of a stretch just inside it, onto the right side of a jump there. */
export class TimeWindow {
  private from = NaN;
  private to = NaN;
  private readonly slack: number;

  constructor(duration: number) {
    this.slack = SAME_TIME * duration;
  }

  set(from: number, to: number): void {
    this.from = from;
    this.to = to;
  }

  inside(t: number): number {
    const { from, to, slack } = this;
    if (Math.abs(t - from) < slack) return from + slack;
    return Math.abs(t - to) < slack ? to - slack : t;
  }
}
