const CLEAR_LINE = '\r\u001b[K';

/** Replaces the progress line on standard error. Silent unless that is a terminal. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
}

export function clearProgress(): void {
  showProgress('');
}
