// The globs of formatters' configs, which are matched against a path from the config's folder.
import { cached } from '../../../model/collections';
import { lazy } from '../../../system/lazy';

const BY_EXTENSION = /^\*\*\/\*\.(?:([\w.]+)|\{([\w.]+(?:,[\w.]+)+)\})$/;

const matchers = new Map<string, (path: string) => boolean>();

export function matchesGlob(glob: string, path: string): boolean {
  if (!/[*?[{(!\\]/.test(glob)) return glob === path;
  if (glob === '**' || glob === '**/*') return true;
  // The usual sections of an `.editorconfig` are not worth loading a library.
  const [, one, several] = BY_EXTENSION.exec(glob) ?? [];
  const extensions = (one ?? several)?.split(',');
  if (extensions) return extensions.some((extension) => path.endsWith(`.${extension}`));
  return cached(matchers, glob, () => {
    try {
      return lazy.picomatch()(glob, { dot: true });
    } catch {
      return () => false;
    }
  })(path);
}

/** A glob without a slash stands for a file's name in any folder. */
export const matchesFile = (glob: string, path: string): boolean =>
  matchesGlob(glob.includes('/') ? glob.replace(/^\.?\//, '') : `**/${glob}`, path);

/** A glob also stands for everything in the folders that it matches. */
export function matchesTree(glob: string, path: string): boolean {
  const trimmed = glob.replace(/^\.(?:\/|$)/, '').replace(/\/+$/, '');
  if (!trimmed || path.startsWith(`${trimmed}/`) || matchesGlob(trimmed, path)) return true;
  return /[*?[{]/.test(trimmed) && matchesGlob(`${trimmed}/**`, path);
}

/** The last glob that matches decides, and one that starts with `!` says no. */
export function isListed(globs: readonly string[], path: string): boolean {
  const last = globs.findLast((glob) => matchesTree(glob.replace(/^!+/, ''), path));
  return last !== undefined && !last.startsWith('!');
}
