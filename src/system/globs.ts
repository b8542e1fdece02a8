import { relativePath } from './disk';
import { lazy } from './lazy';

export type PathTest = (path: string) => boolean;

/** A pattern also matches everything in a folder that it matches. One without a slash matches at any depth. */
export function matcherFor(patterns: readonly string[], base: string): PathTest {
  if (!patterns.length) return () => false;
  const globs = patterns.flatMap((pattern) => {
    const trimmed = (pattern.startsWith(base) ? relativePath(base, pattern) : pattern).replace(
      /\/+$/,
      '',
    );
    const glob =
      trimmed === '.' || trimmed === ''
        ? '**'
        : trimmed.includes('/')
          ? trimmed.replace(/^\.?\//, '')
          : `**/${trimmed}`;
    return [glob, `${glob}/**`];
  });
  const matches = lazy.picomatch()(globs, { dot: true, nonegate: true });
  return (path) => {
    const name = relativePath(base, path);
    return matches(name) || (name.startsWith('../') && matches(name.replace(/^(\.\.\/)+/, '')));
  };
}
