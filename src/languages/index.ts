// The one place that lists the languages.
import type { Language } from '../model/language';
import { javascript } from './javascript/language';
import { python } from './python/language';

/** For text whose name says nothing. */
export const DEFAULT_LANGUAGE: Language = javascript;
export const LANGUAGES: readonly Language[] = [javascript, python];

const BY_EXTENSION = new Map(
  LANGUAGES.flatMap((language) => language.extensions.map((one) => [one, language] as const)),
);

export const languageOf = (path: string): Language | undefined =>
  BY_EXTENSION.get(path.slice(path.lastIndexOf('.')).toLowerCase());

export const isSourceFile = (path: string): boolean => languageOf(path) !== undefined;

/** "A, B or C". */
export function languageNames(conjunction: 'and' | 'or' | 'nor'): string {
  const names = LANGUAGES.flatMap((language) => language.names);
  return `${names.slice(0, -1).join(', ')} ${conjunction} ${names.at(-1)}`;
}

/** Makes `plan` ready for these files. */
export async function loadLanguagesOf(paths: readonly string[]): Promise<void> {
  for (const language of new Set(paths.map(languageOf))) await language?.load?.();
}
