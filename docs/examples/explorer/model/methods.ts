import {
  chebyshevCollocation,
  discontinuousGalerkin,
  finiteDifferences,
  finiteElements,
  finiteVolumes,
  spectralElements,
  type Discretisation,
  type Mesh,
  type Pde,
} from 'ipsp';

interface Method {
  readonly label: string;
  /** Unknowns in each interval of the mesh, so that all methods are compared at one size. */
  readonly nodesPerInterval?: number;
  readonly mostNodes?: number;
  readonly discretise: (pde: Pde, mesh: Mesh) => Discretisation;
}

export const methods: Record<string, Method> = {
  differences: { label: 'Finite differences', discretise: finiteDifferences },
  'fourth-order': {
    label: 'Fourth-order differences',
    discretise: (pde, mesh) => finiteDifferences(pde, mesh, { stencil: 'fourth-order' }),
  },
  volumes: { label: 'Finite volumes', discretise: finiteVolumes },
  elements: {
    label: 'Linear finite elements',
    discretise: (pde, mesh) => finiteElements(pde, mesh, { mass: 'consistent' }),
  },
  galerkin: {
    label: 'Discontinuous Galerkin',
    nodesPerInterval: 5,
    discretise: (pde, mesh) => discontinuousGalerkin(pde, mesh, { degree: 4 }),
  },
  spectral: {
    label: 'Spectral elements',
    nodesPerInterval: 8,
    discretise: (pde, mesh) => spectralElements(pde, mesh, { degree: 8 }),
  },
  chebyshev: { label: 'Chebyshev collocation', mostNodes: 256, discretise: chebyshevCollocation },
};
