export { chebyshevCollocation, type ChebyshevOptions } from './chebyshev.js';
export {
  discontinuousGalerkin,
  type DiscontinuousGalerkinOptions,
} from './discontinuous-galerkin.js';
export { finiteDifferences, type FiniteDifferenceOptions } from './finite-differences.js';
export { finiteElements, type FiniteElementOptions } from './finite-elements.js';
export { finiteVolumes, type FiniteVolumeOptions } from './finite-volumes.js';
export { concentratedMesh, uniformMesh, type Concentration, type Mesh } from './mesh.js';
export type { Boundary, BoundaryValue, Coefficient, Discretisation, Pde, Profile } from './pde.js';
export { spectralElements, type SpectralElementOptions } from './spectral-elements.js';
