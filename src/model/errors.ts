import type { Position } from './places';

export const MAX_SOURCE_LENGTH = 10 * 1024 * 1024;
export const TOO_LARGE = 'too large (the limit is 10 MiB)';
export const TOO_DEEP = 'nested too deeply to convert';

/** A file that cannot be converted. Nothing of it has been changed. */
export class SourceError extends Error {
  override name = 'SourceError';

  constructor(
    readonly file: string,
    readonly problem: string,
    readonly position?: Position,
  ) {
    super(`${file}${position ? `:${position.line}:${position.column}` : ''}: ${problem}`);
  }
}

/** A wrong flag, option, config file or baseline. */
export class UsageError extends Error {
  override name = 'UsageError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
