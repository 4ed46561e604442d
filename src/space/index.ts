export { chebyshevCollocation, type ChebyshevOptions } from './methods/chebyshev.js';
export {
  discontinuousGalerkin,
  type DiscontinuousGalerkinOptions,
} from './methods/discontinuous-galerkin.js';
export { finiteDifferences, type FiniteDifferenceOptions } from './methods/finite-differences.js';
export { finiteElements, type FiniteElementOptions } from './methods/finite-elements.js';
export { finiteVolumes, type FiniteVolumeOptions } from './methods/finite-volumes.js';
export { concentratedMesh, uniformMesh, type Concentration, type Mesh } from './meshes/mesh.js';
export type {
  Boundary,
  BoundaryValue,
  Coefficient,
  ConservativePde,
  Discretisation,
  Pde,
  Profile,
} from './pde.js';
export { spectralElements, type SpectralElementOptions } from './methods/spectral-elements.js';
