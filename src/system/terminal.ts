import { relativePath } from './disk';

// Control codes, and the marks that reorder text on screen.
// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** One line of text that cannot move the cursor or pose as another line. It stays valid inside a JSON string. */
export const printable = (text: string): string =>
  text.replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export const displayPath = (path: string): string => relativePath(process.cwd(), path) || '.';

/** For a command that the user is to paste. */
export const shellWord = (text: string): string =>
  /^[\w./@+=:,-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

export const count = (amount: number, noun: string): string =>
  `${amount} ${noun}${amount === 1 ? '' : 's'}`;

export type Paint = (style: 'bold' | 'warning' | 'error', text: string) => string;

const CODES = { bold: 1, warning: 33, error: 31 };

export function paintFor(stream: NodeJS.WriteStream): Paint {
  const hasColor = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return (style, text) => (hasColor ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
}

const QUIET_MS = 500;
const REDRAW_MS = 100;

/** A counter on one line of a terminal, for runs that take long enough to need it. */
export class Progress {
  // The clock is a module of its own, which a run without a terminal need not load.
  private nextDraw = process.stderr.isTTY ? performance.now() + QUIET_MS : Infinity;
  private width = 0;

  constructor(private readonly total: number) {}

  update(done: number): void {
    if (!process.stderr.isTTY || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    const line = `${Math.min(done, this.total)} of ${this.total} files`;
    this.width = line.length;
    process.stderr.write(`\r${line}`);
  }

  clear(): void {
    if (this.width) process.stderr.write(`\r${' '.repeat(this.width)}\r`);
  }
}
