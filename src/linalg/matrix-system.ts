import { pooledDoubles } from '../pool.js';
import { bandFactoriser } from './band/lu.js';
import { envelopeOf, type Envelope } from './band/envelope.js';
import type { Matrix } from './matrix.js';
import { isDiagonal, pencilOf, type Factoriser, type Pencil } from './pencil.js';
import type { ShiftedSolve, ShiftedSystem } from './shifted.js';
import { analyse, sparseFactoriser, type Analysis } from './sparse/index.js';
import { factorTridiagonal, threeDiagonals } from './tridiagonal/factor.js';

// Reordering pays only when the envelope is both wide and mostly empty.
const NARROW_ROW = 48;
const WELL_FILLED = 6;

function needsOrdering(pencil: Pencil, { entries }: Envelope): boolean {
  return entries > NARROW_ROW * pencil.size && entries > WELL_FILLED * pencil.columns.length;
}

/** The fill-reducing analysis that `MatrixSystem` would make, if any, for threads to share. */
export function sharedAnalysis(operator: Matrix, mass?: Matrix): Analysis | undefined {
  const pencil = pencilOf(operator, mass);
  return needsOrdering(pencil, envelopeOf(pencil)) ? analyse(pencil) : undefined;
}

/** The shifted solve for a pair of matrices, by the solver that suits their structure. */
export class MatrixSystem implements ShiftedSystem {
  readonly size: number;
  /** Set when A is tridiagonal and M diagonal. */
  readonly bands: Float64Array | undefined;
  private readonly work: Float64Array;
  private readonly massTimesState: Float64Array | undefined;
  private factoriser: Factoriser | undefined;

  constructor(
    readonly operator: Matrix,
    readonly mass?: Matrix,
    private readonly analysis?: Analysis,
  ) {
    this.size = operator.size;
    this.bands = !mass || isDiagonal(mass) ? threeDiagonals(operator) : undefined;
    this.work = pooledDoubles(2 * this.size);
    this.massTimesState = mass && pooledDoubles(this.size);
  }

  factor(k: number, poleRe: number, poleIm: number): ShiftedSolve {
    const { bands, mass, massTimesState, work } = this;
    const sweep = bands && factorTridiagonal(bands, mass?.values, work, k, poleRe, poleIm);
    const solve = sweep ?? this.factorWithPivoting(k, poleRe, poleIm);
    if (!mass || !massTimesState) return solve;
    const masses = isDiagonal(mass) ? mass.values : undefined;
    return (out, keep, v, weightRe, weightIm, loadRe, loadIm) => {
      if (masses) for (let i = 0; i < masses.length; i++) massTimesState[i] = masses[i] * v[i];
      else mass.multiply(v, massTimesState);
      solve(out, keep, massTimesState, weightRe, weightIm, loadRe, loadIm);
    };
  }

  private chooseFactoriser(): Factoriser {
    const pencil = pencilOf(this.operator, this.mass);
    const envelope = envelopeOf(pencil);
    if (!needsOrdering(pencil, envelope)) return bandFactoriser(pencil, envelope);
    return sparseFactoriser(pencil, this.analysis ?? analyse(pencil));
  }

  private factorWithPivoting(k: number, poleRe: number, poleIm: number): ShiftedSolve {
    const substitute = (this.factoriser ??= this.chooseFactoriser())(k, poleRe, poleIm);
    const { size } = this;
    const re = this.work.subarray(0, size);
    const im = this.work.subarray(size);
    return (out, keep, v, weightRe, weightIm, loadRe, loadIm) => {
      scaleAndLoad(re, weightRe, v, loadRe);
      if (poleIm !== 0) scaleAndLoad(im, weightIm, v, loadIm);
      substitute(re, im);
      for (let i = 0; i < size; i++) out[i] = keep * out[i] + re[i];
    };
  }
}

function scaleAndLoad(
  out: Float64Array,
  weight: number,
  v: Float64Array,
  load: Float64Array | undefined,
): void {
  if (load) for (let i = 0; i < out.length; i++) out[i] = weight * v[i] + load[i];
  else for (let i = 0; i < out.length; i++) out[i] = weight * v[i];
}
