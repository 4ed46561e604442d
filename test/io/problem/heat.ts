const zero = { type: 'dirichlet', value: 0 };

/** A problem file whose solution is exp(−π²t)·sin(πx). */
export const heat = {
  formatVersion: 1,
  domain: [0, 1],
  duration: 0.1,
  diffusion: 1,
  initial: 'sin(pi * x)',
  left: zero,
  right: zero,
};
