// All that a run without Python files need not load.
import type { Language } from '../../model/language';
import type { PythonNote } from './notes';
import { planCalls } from './plan';
import { withRunner } from './runner/plan';
import { withDoubleBytes } from './syntax/double-byte';

export { concludeRunner as conclude } from './runner/conclude';
export { loadParser } from './syntax/parse';

export const plan: Language<PythonNote>['plan'] = (source, path, options, project) =>
  withDoubleBytes(source, (text) =>
    withRunner(text, path, options, project, (code, file) =>
      planCalls(code, file, options, project),
    ),
  );
