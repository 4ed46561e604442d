import { identity, withRoom, type Graph } from './graph.js';

const NONE = -1;

/** Vertices in doubly linked lists, one list for each degree. */
class DegreeQueue {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(size: number) {
    this.head = new Int32Array(size + 1).fill(NONE);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  add(v: number, degree: number): void {
    const first = this.head[degree];
    this.next[v] = first;
    this.previous[v] = NONE;
    if (first !== NONE) this.previous[first] = v;
    this.head[degree] = v;
    if (degree < this.least) this.least = degree;
  }

  remove(v: number, degree: number): void {
    const { next, previous } = this;
    if (next[v] !== NONE) previous[next[v]] = previous[v];
    if (previous[v] !== NONE) next[previous[v]] = next[v];
    else this.head[degree] = next[v];
  }

  pop(): number {
    while (this.head[this.least] === NONE) this.least++;
    const v = this.head[this.least];
    this.remove(v, this.least);
    return v;
  }
}

/**
 * The approximate minimum degree ordering (Amestoy, Davis and Duff, 1996). An eliminated vertex
 * becomes an element, which stands for the clique of its neighbours; vertices that have come to
 * share all their neighbours are merged. The vertices in `last` count in degrees, but end the order.
 */
export function minimumDegree(graph: Graph, last: readonly number[]): Int32Array {
  const { size } = graph;
  const ints = (): Int32Array => new Int32Array(size);
  // A vertex lists its elements and then its neighbours, in place. Elements' lists are appended.
  let lists = graph.neighbours.slice();
  let used = graph.start[size];
  const start = graph.start.slice();
  const [length, elementCount, degree] = [ints(), ints(), ints()];
  /** How many vertices each stands for; 0 once it is merged or eliminated. */
  const weight = ints().fill(1);
  /** The weight of an element's vertices; 0 once a later element covers it. */
  const cliqueWeight = ints();
  /** The part of that weight outside the newest element. */
  const outside = ints();
  /** The last pivot to have touched a vertex or an element. */
  const touchedBy = ints().fill(NONE);
  /** Merged vertices form a ring. */
  const nextMerged = identity(size);
  const [hash, nextInBucket, bucket] = [ints(), ints(), ints().fill(NONE)];
  const listedBy = new Float64Array(size);
  let comparison = 0;
  const held = new Uint8Array(size);
  const queue = new DegreeQueue(size);
  const order = ints();
  let ordered = 0;

  function emit(v: number): void {
    weight[v] = 0;
    for (let u = nextMerged[v]; u !== v; u = nextMerged[u]) order[ordered++] = u;
    order[ordered++] = v;
  }

  function collect(pivot: number, from: number, to: number): void {
    lists = withRoom(lists, used + to - from);
    for (let i = from; i < to; i++) {
      const v = lists[i];
      if (weight[v] === 0 || touchedBy[v] === pivot) continue;
      touchedBy[v] = pivot;
      lists[used++] = v;
      if (!held[v]) queue.remove(v, degree[v]);
    }
  }

  function formElement(pivot: number): void {
    const first = used;
    const elementsEnd = start[pivot] + elementCount[pivot];
    for (let i = start[pivot]; i < elementsEnd; i++) {
      const element = lists[i];
      if (cliqueWeight[element] === 0) continue;
      collect(pivot, start[element], start[element] + length[element]);
      cliqueWeight[element] = 0;
    }
    collect(pivot, elementsEnd, start[pivot] + length[pivot]);
    start[pivot] = first;
  }

  function measureOverlaps(pivot: number, v: number): void {
    for (let i = start[v], end = i + elementCount[v]; i < end; i++) {
      const element = lists[i];
      if (touchedBy[element] !== pivot) outside[element] = cliqueWeight[element];
      touchedBy[element] = pivot;
      outside[element] -= weight[v];
    }
  }

  /** Replaces what the new element covers in v's list by that element, and bounds v's degree. */
  function prune(pivot: number, v: number): void {
    const first = start[v];
    let end = first;
    let beyond = 0;
    let sum = 0;
    for (let i = first; i < first + elementCount[v]; i++) {
      const element = lists[i];
      if (outside[element] <= 0) {
        cliqueWeight[element] = 0;
        continue;
      }
      beyond += outside[element];
      sum = (sum + (lists[end++] = element)) | 0;
    }
    const elementsEnd = end;
    for (let i = first + elementCount[v]; i < first + length[v]; i++) {
      const u = lists[i];
      if (weight[u] === 0 || touchedBy[u] === pivot) continue;
      beyond += weight[u];
      sum = (sum + (lists[end++] = u)) | 0;
    }
    if (beyond === 0 && !held[v]) return emit(v);

    // There is room: the list has lost the pivot, or one of the pivot's elements.
    lists[end] = lists[elementsEnd];
    lists[elementsEnd] = lists[first];
    lists[first] = pivot;
    elementCount[v] = elementsEnd - first + 1;
    length[v] = end - first + 1;
    degree[v] = Math.min(degree[v], beyond);
    hash[v] = (sum & 0x7fffffff) % size;
    nextInBucket[v] = bucket[hash[v]];
    bucket[hash[v]] = v;
  }

  /** Merges the vertices of one hash bucket that have equal lists, and empties it. */
  function mergeTwins(key: number): void {
    for (let v = bucket[key]; v !== NONE && nextInBucket[v] !== NONE; v = nextInBucket[v]) {
      if (weight[v] === 0) continue;
      comparison++;
      for (let i = 0; i < length[v]; i++) listedBy[lists[start[v] + i]] = comparison;
      for (let u = nextInBucket[v]; u !== NONE; u = nextInBucket[u]) {
        let same = weight[u] > 0 && length[u] === length[v] && held[u] === held[v];
        for (let i = 0; same && i < length[u]; i++) {
          same = listedBy[lists[start[u] + i]] === comparison;
        }
        if (!same) continue;
        weight[v] += weight[u];
        weight[u] = 0;
        [nextMerged[u], nextMerged[v]] = [nextMerged[v], nextMerged[u]];
      }
    }
    bucket[key] = NONE;
  }

  function eliminate(pivot: number): void {
    emit(pivot);
    formElement(pivot);
    const first = start[pivot];
    for (let i = first; i < used; i++) measureOverlaps(pivot, lists[i]);
    for (let i = first; i < used; i++) prune(pivot, lists[i]);
    for (let i = first; i < used; i++) mergeTwins(hash[lists[i]]);

    const end = used;
    used = first;
    for (let i = first; i < end; i++) {
      if (weight[lists[i]] > 0) cliqueWeight[pivot] += weight[(lists[used++] = lists[i])];
    }
    length[pivot] = used - first;
    for (let i = first; i < used; i++) {
      const v = lists[i];
      degree[v] = Math.min(degree[v] + cliqueWeight[pivot], size - ordered) - weight[v];
      if (!held[v]) queue.add(v, degree[v]);
    }
  }

  for (const v of last) held[v] = 1;
  for (let v = 0; v < size; v++) {
    degree[v] = length[v] = start[v + 1] - start[v];
    if (!held[v]) queue.add(v, degree[v]);
  }
  while (ordered < size - last.length) eliminate(queue.pop());
  order.set(last, ordered);
  return order;
}
