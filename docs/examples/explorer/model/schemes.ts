import * as generated from 'ipsp/schemes';

/** Every scheme that ships with the package, by name. */
export const schemes = { ...generated };

export type SchemeName = keyof typeof schemes;
export type GeneratedScheme = (typeof schemes)[SchemeName];
export type GeneratedStage = GeneratedScheme['main'];

const LABELS: Record<string, string> = {
  crankNicolson: 'Crank–Nicolson',
  implicitEuler: 'Implicit Euler',
  trBdf2: 'TR-BDF2',
  best16: 'CRAM 16',
  best48: 'CRAM 48',
};

export function labelOf({ name, main }: GeneratedScheme): string {
  const [, m, isLStable] = /^ipsp(\d+)(L?)$/.exec(name) ?? [];
  if (m) return `IPSP(${m})${isLStable ? ', L-stable damper' : ''}`;
  return LABELS[name] ?? `Padé ${main.label}`;
}
