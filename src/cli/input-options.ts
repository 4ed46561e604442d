import { Option, type Command } from 'commander';
import { checkedTolerance } from '../checks.js';
import { parseNumber, type DecimalMark } from '../io/text/number.js';
import type { TextOptions } from '../io/text/read.js';
import { tell } from './output.js';

/** The flags of every command that reads a user's numbers. */
export interface InputFlags {
  readonly tolerance?: string;
  readonly encoding?: string;
  readonly decimal?: 'point' | 'comma';
}

export function addInputFlags(command: Command): Command {
  return command
    .option('--encoding <name>', 'the code page of a file that is not Unicode (windows-1252)')
    .addOption(
      new Option('--decimal <mark>', 'settles numbers such as 1.234').choices(['point', 'comma']),
    );
}

export function inputOptions({
  encoding,
  decimal,
}: InputFlags): TextOptions & { decimal: DecimalMark | undefined } {
  return { encoding, decimal: decimal && (decimal === 'point' ? '.' : ','), onNote: tell };
}

/** On a command line, 1.234 has a decimal point, and `--decimal` settles 1,234. */
export function numberFlag(flag: string, text: string, flags: InputFlags = {}): number {
  return parseNumber(flag, text, text.includes(',') ? inputOptions(flags).decimal : '.');
}

export function toleranceFlag(flags: InputFlags): number | undefined {
  if (flags.tolerance === undefined) return undefined;
  return checkedTolerance('--tolerance', numberFlag('--tolerance', flags.tolerance, flags));
}
