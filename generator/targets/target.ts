// What each language provides.
import { refusal } from '../errors.js';
import type { Plan } from '../plan/plan.js';

/** A file's name inside its folder, and its contents. */
export interface GeneratedFile {
  readonly name: string;
  readonly text: string;
}

/** The language of a module. The three kinds of JavaScript come with declarations. */
export type Format = 'ts' | 'js' | 'mjs' | 'cjs' | 'python' | 'c' | 'matlab';

export interface Target {
  /** Of the module, then of any file that goes with it. */
  readonly extensions: readonly string[];
  /** Refuses a name that the language reserves, before any work is done. */
  checkName?(name: string): void;
  /** In the order of `extensions`. */
  emit(plan: Plan, standalone: boolean): GeneratedFile[];
}

/** `reserved` holds words, apart by spaces. */
export function refuseReserved(name: string, reserved: string, reason: string): void {
  if (reserved.split(/\s+/).includes(name))
    throw refusal('name', name, `${reason}, so give another`);
}
