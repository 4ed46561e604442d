import { Option, type Command } from 'commander';
import { checkedTolerance } from '../checks.js';
import { parseNumber, type DecimalMark } from '../io/text/number.js';
import type { TextOptions } from '../io/text/read.js';
import { clearProgress } from './progress.js';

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

/** Writes a message to standard error. Control characters from a file must not reach a terminal. */
export function tell(message: string): void {
  clearProgress();
  console.error(`ipsp: ${message.replace(/\p{Cc}/gu, ' ')}`);
}

export function inputOptions({
  encoding,
  decimal,
}: InputFlags): TextOptions & { decimal?: DecimalMark } {
  return { encoding, decimal: decimal && (decimal === 'point' ? '.' : ','), onNote: tell };
}

/** On a command line, 1.234 has a decimal point. */
export function numberFlag(flag: string, text: string): number {
  return parseNumber(flag, text, text.includes(',') ? undefined : '.');
}

export function toleranceFlag({ tolerance }: InputFlags): number | undefined {
  if (tolerance === undefined) return undefined;
  return checkedTolerance('--tolerance', numberFlag('--tolerance', tolerance));
}
