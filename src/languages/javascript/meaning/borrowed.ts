// Names in a form that belong to someone else: a library's export, or a variable that a helper can see.
// Each is written as a provided name, so it passes through templates and conditions like any other.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { lookup } from '../syntax/bindings';
import { provided, providedName } from '../syntax/shape';
import type { SourceFile } from '../syntax/source-file';

export type Library = 'deno' | 'chai' | 'node';

export interface FromLibrary {
  name: string;
  library: Library;
}

export interface FromScope {
  name: string;
  /** The file that has the variable. */
  path: string;
  /** Where it is declared. Nothing for a global. */
  declaredAt?: number;
}

export type Borrowed = FromLibrary | FromScope;

// Plain data, so that an editor's old syntax trees are not kept alive.
const byHole = new Map<string, Borrowed>();
const holes = new Map<string, string>();

function holeFor(borrowed: Borrowed, suffix: string | number): string {
  const hole = provided(`${borrowed.name}$${suffix}`);
  byHole.set(providedName(hole)!, borrowed);
  return hole;
}

/** An export of the very copy of a library that the call's helper came from, such as Deno's `equal`. */
export const fromLibrary = (library: Library, name: string): string =>
  holeFor({ name, library }, library);

/** The variable or global that `id` names in `file`. Of `_.isEqual`, borrow `_`. */
export function fromScope(file: SourceFile, id: t.Identifier): string {
  const { name } = id;
  const declaredAt = lookup(name, id)?.id.start ?? undefined;
  return cached(holes, `${file.path}\0${name}\0${declaredAt}`, () =>
    holeFor({ name, path: file.path, declaredAt }, holes.size),
  );
}

/** What a provided name stands for, with or without its mark, if it is borrowed. */
export const borrowedBy = (hole: string): Borrowed | undefined =>
  byHole.get(hole) ?? byHole.get(providedName(hole) ?? '');
