// Whether nose ran a file until now. What only pytest runs is no surprise where pytest ran it before.
import { join } from 'node:path';
import { cached } from '../../../model/collections';
import { SourceError } from '../../../model/errors';
import type { SourceFile } from '../syntax/source-file';
import { ORDER_SIGN } from './hooks';
import { pytestConfigIn } from './pytest-config';
import { IMPORTS_NOSE, type Suite } from './suite';
import { tiesOf } from './ties';

export const isWrittenForPytest = ({ text }: SourceFile): boolean =>
  /\bpytest\.(fixture|mark)\b/.test(text) && !IMPORTS_NOSE.test(text);

const isTied = (text: string, path: string): boolean =>
  IMPORTS_NOSE.test(text) || tiesOf(text, path).length > 0;

function isSetUpForPytest(suite: Suite): boolean {
  const { project } = suite.workspace;
  if (!project) return false;
  if (suite.textAt(join(suite.root, 'conftest.py')).includes(ORDER_SIGN)) return true;
  try {
    return pytestConfigIn(project.disk, suite.root) !== undefined;
  } catch (error) {
    // The run's conclusion reports a config that cannot be read.
    if (error instanceof SourceError) return false;
    throw error;
  }
}

const known = new WeakMap<Suite, Record<'nose' | 'pytest', boolean>>();

const signsIn = (suite: Suite): Record<'nose' | 'pytest', boolean> =>
  cached(known, suite, () => ({
    nose: suite.files.some((path) => path.endsWith('.py') && isTied(suite.textAt(path), path)),
    pytest: isSetUpForPytest(suite),
  }));

/** True unless the file or its suite shows that it is pytest's. */
export function mayBeRunByNose(suite: Suite, file: SourceFile): boolean {
  if (IMPORTS_NOSE.test(file.text)) return true;
  return !isWrittenForPytest(file) && (signsIn(suite).nose || !signsIn(suite).pytest);
}

/** The stricter question, for forms that a moved file has too. */
export function isRunByNose(suite: Suite, file: SourceFile): boolean {
  if (isWrittenForPytest(file)) return false;
  return isTied(file.text, file.path) || (signsIn(suite).nose && !signsIn(suite).pytest);
}
