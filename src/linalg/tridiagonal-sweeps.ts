import type { ShiftedSolve } from './shifted.js';

/*
 * A sweep is bound by the latency of its recurrence, so each loop runs two: one from the top and
 * one from the bottom. Inwards, y = (rhs − outer·y)/pivot; outwards, x = y − inner·x/pivot. With an
 * even size the top half has one row more, which is row 0.
 */

interface TwistedFactor {
  /** A by rows, (i, j) at 2i + j. */
  readonly bands: Float64Array;
  /** Of the pivots of A − (c/k)M. */
  readonly reciprocals: Float64Array;
  readonly work: Float64Array;
  /** 1/k. */
  readonly scale: number;
}

// A decaying tail would stick at the smallest subnormal number, which many processors multiply slowly.
const NEGLIGIBLE = 1e-290;
const FLUSH_PERIOD_MASK = 31;

function flushed(x: number): number {
  return Math.abs(x) < NEGLIGIBLE ? 0 : x;
}

export function realSweeps({ bands, reciprocals, work, scale }: TwistedFactor): ShiftedSolve {
  const size = reciprocals.length;
  const middle = size >> 1;
  const first = 1 - (size & 1);

  return (out, keep, v, weight, _weightIm, load) => {
    let top = first ? (work[0] = (weight * v[0] + (load ? load[0] : 0)) * reciprocals[0]) : 0;
    let bottom = 0;
    for (let i = first, j = size - 1; i < middle; i++, j--) {
      let rhsTop = weight * v[i];
      let rhsBottom = weight * v[j];
      if (load) {
        rhsTop += load[i];
        rhsBottom += load[j];
      }
      if (i > 0) rhsTop -= bands[3 * i - 1] * top;
      if (i > first) rhsBottom -= bands[3 * j + 1] * bottom;
      work[i] = top = rhsTop * reciprocals[i];
      work[j] = bottom = rhsBottom * reciprocals[j];
      if ((i & FLUSH_PERIOD_MASK) === 0) {
        top = flushed(top);
        bottom = flushed(bottom);
      }
    }

    const rhs = weight * v[middle] + (load ? load[middle] : 0);
    const known = bands[3 * middle - 1] * top + bands[3 * middle + 1] * bottom;
    top = bottom = (rhs - known) * reciprocals[middle];
    out[middle] = keep * out[middle] + scale * top;

    for (let i = middle - 1, j = middle + 1; j < size; i--, j++) {
      top = work[i] - bands[3 * i + 1] * reciprocals[i] * top;
      bottom = work[j] - bands[3 * j - 1] * reciprocals[j] * bottom;
      out[i] = keep * out[i] + scale * top;
      out[j] = keep * out[j] + scale * bottom;
      if ((i & FLUSH_PERIOD_MASK) === 0) {
        top = flushed(top);
        bottom = flushed(bottom);
      }
    }
    if (first) out[0] = keep * out[0] + scale * (work[0] - bands[1] * reciprocals[0] * top);
  };
}

export function complexSweeps({ bands, reciprocals, work, scale }: TwistedFactor): ShiftedSolve {
  const size = reciprocals.length >> 1;
  const middle = size >> 1;
  const first = 1 - (size & 1);

  function divide(i: number, re: number, im: number): void {
    work[2 * i] = re * reciprocals[2 * i] - im * reciprocals[2 * i + 1];
    work[2 * i + 1] = re * reciprocals[2 * i + 1] + im * reciprocals[2 * i];
  }

  return (out, keep, v, weightRe, weightIm, loadRe, loadIm) => {
    const isLoaded = loadRe !== undefined && loadIm !== undefined;
    const rhsRe = (i: number): number => weightRe * v[i] + (isLoaded ? loadRe[i] : 0);
    const rhsIm = (i: number): number => weightIm * v[i] + (isLoaded ? loadIm[i] : 0);

    divide(0, rhsRe(0), rhsIm(0));
    if (first) divide(1, rhsRe(1) - bands[2] * work[0], rhsIm(1) - bands[2] * work[1]);
    divide(size - 1, rhsRe(size - 1), rhsIm(size - 1));
    let topRe = work[2 * first];
    let topIm = work[2 * first + 1];
    let bottomRe = work[2 * size - 2];
    let bottomIm = work[2 * size - 1];
    for (let i = first + 1, j = size - 2; i < middle; i++, j--) {
      let aRe = weightRe * v[i];
      let aIm = weightIm * v[i];
      let bRe = weightRe * v[j];
      let bIm = weightIm * v[j];
      if (isLoaded) {
        aRe += loadRe[i];
        aIm += loadIm[i];
        bRe += loadRe[j];
        bIm += loadIm[j];
      }
      const lower = bands[3 * i - 1];
      const upper = bands[3 * j + 1];
      aRe -= lower * topRe;
      aIm -= lower * topIm;
      bRe -= upper * bottomRe;
      bIm -= upper * bottomIm;
      const pRe = reciprocals[2 * i];
      const pIm = reciprocals[2 * i + 1];
      const qRe = reciprocals[2 * j];
      const qIm = reciprocals[2 * j + 1];
      work[2 * i] = topRe = aRe * pRe - aIm * pIm;
      work[2 * i + 1] = topIm = aRe * pIm + aIm * pRe;
      work[2 * j] = bottomRe = bRe * qRe - bIm * qIm;
      work[2 * j + 1] = bottomIm = bRe * qIm + bIm * qRe;
      if ((i & FLUSH_PERIOD_MASK) === 0) {
        topRe = flushed(topRe);
        topIm = flushed(topIm);
        bottomRe = flushed(bottomRe);
        bottomIm = flushed(bottomIm);
      }
    }

    const lower = bands[3 * middle - 1];
    const upper = bands[3 * middle + 1];
    divide(
      middle,
      rhsRe(middle) - lower * topRe - upper * bottomRe,
      rhsIm(middle) - lower * topIm - upper * bottomIm,
    );
    topRe = bottomRe = work[2 * middle];
    topIm = bottomIm = work[2 * middle + 1];
    out[middle] = keep * out[middle] + scale * topRe;

    for (let i = middle - 1, j = middle + 1; j < size; i--, j++) {
      const pRe = bands[3 * i + 1] * reciprocals[2 * i];
      const pIm = bands[3 * i + 1] * reciprocals[2 * i + 1];
      const qRe = bands[3 * j - 1] * reciprocals[2 * j];
      const qIm = bands[3 * j - 1] * reciprocals[2 * j + 1];
      const aRe = work[2 * i] - (pRe * topRe - pIm * topIm);
      const bRe = work[2 * j] - (qRe * bottomRe - qIm * bottomIm);
      topIm = work[2 * i + 1] - (pRe * topIm + pIm * topRe);
      bottomIm = work[2 * j + 1] - (qRe * bottomIm + qIm * bottomRe);
      topRe = aRe;
      bottomRe = bRe;
      out[i] = keep * out[i] + scale * topRe;
      out[j] = keep * out[j] + scale * bottomRe;
      if ((i & FLUSH_PERIOD_MASK) === 0) {
        topRe = flushed(topRe);
        topIm = flushed(topIm);
        bottomRe = flushed(bottomRe);
        bottomIm = flushed(bottomIm);
      }
    }
    if (first) {
      const coupling = bands[1] * (reciprocals[0] * topRe - reciprocals[1] * topIm);
      out[0] = keep * out[0] + scale * (work[0] - coupling);
    }
  };
}
