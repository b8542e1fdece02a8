// Names for what pytest would not collect, and `__test__` for what it would and must not.
import type { SourceFile } from '../syntax/source-file';
import { decoratorsOf, type Node } from '../syntax/tree';
import { isClass, nameOf, outerOf } from './definitions';
import type { Change } from './pass';
import { addAfter } from './text';

export const testFunctionName = (name: string): string =>
  `test_${name.replace(/^(_*[Tt]est)?_+|_[Tt]est$|_+$/g, '')}`;

export const testClassName = (name: string): string =>
  `Test${name.replace(/(?<=.)(_?Spec|Tests?)$/, '').replace(/(?:^|_+)(.?)/g, (_, first: string) => first.toUpperCase())}`;

/** For a generator that is no longer a test: `test_even_numbers` gives `even_numbers_cases`. */
export const casesName = (name: string): string =>
  `${name.replace(/(^|_)[Tt]ests?|_cases$/g, '').replace(/^_+/, '')}_cases`.replace(/^(?=\d)/, '_');

export function declare(file: SourceFile, definition: Node, isTest: boolean, why = ''): Change {
  const statement = `__test__ = ${isTest ? 'True' : 'False'}${why && `  # ${why}`}`;
  if (isClass(definition)) return { member: { of: definition, lines: statement } };
  const isWrapped = decoratorsOf(definition).some((one) =>
    /^(class|static)method$/.test(file.textOf(one)),
  );
  const target = nameOf(file, definition) + (isWrapped ? '.__func__' : '');
  return { edits: [addAfter(file, outerOf(definition), `${target}.${statement}`)] };
}
