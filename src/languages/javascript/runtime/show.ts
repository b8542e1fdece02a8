import { inspect } from 'node:util';

const MAX_LENGTH = 160;

export const shorten = (text: string, length = MAX_LENGTH): string =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text;

/** A value on one short line. It never throws, since that would hide the failure being reported. */
export function show(value: unknown): string {
  try {
    const text = inspect(value, {
      depth: 2,
      maxArrayLength: 10,
      maxStringLength: 120,
      breakLength: Infinity,
      compact: true,
    });
    return shorten(text.replace(/\n\s+at .*/g, '').replace(/\s*\n\s*/g, ' '));
  } catch {
    return `[${typeof value} that cannot be shown]`;
  }
}
