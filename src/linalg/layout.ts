import { envelopeOf, type Envelope } from './band/envelope.js';
import { bandFactoriser } from './band/lu.js';
import type { Matrix } from './matrix.js';
import { pencilOf, type Factoriser, type Pencil } from './pencil.js';
import { analyse, sparseFactoriser, type Analysis } from './sparse/index.js';

// Reordering pays only when the envelope is both wide and mostly empty.
const NARROW_ROW = 48;
const WELL_FILLED = 6;

/** How the matrices of one pattern are factored: inside their envelope, or after an ordering. */
export class Layout {
  readonly envelope: Envelope;
  readonly needsOrdering: boolean;

  constructor(
    private readonly pattern: Pencil,
    private known?: Analysis,
  ) {
    const { entries } = (this.envelope = envelopeOf(pattern));
    this.needsOrdering =
      entries > NARROW_ROW * pattern.size && entries > WELL_FILLED * pattern.columns.length;
  }

  get analysis(): Analysis {
    return (this.known ??= analyse(this.pattern));
  }

  /** For any values on the pattern. */
  factoriser(pencil: Pencil): Factoriser {
    if (this.needsOrdering) return sparseFactoriser(pencil, this.analysis);
    return bandFactoriser(pencil, this.envelope);
  }
}

/** The fill-reducing analysis that `MatrixSystem` would make, if any, for threads to share. */
export function sharedAnalysis(operator: Matrix, mass?: Matrix): Analysis | undefined {
  const layout = new Layout(pencilOf(operator, mass));
  return layout.needsOrdering ? layout.analysis : undefined;
}
