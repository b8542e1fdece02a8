import type { Language } from '../../model/language';
import { runnerOption } from '../../model/options';
import { STYLE_FILES } from './host/style';
import { summarize, type PythonNote } from './notes';
import { planCalls } from './plan';
import { isInstalledCode } from './resolve/modules';
import { concludeRunner } from './runner/conclude';
import { withRunner } from './runner/plan';
import { withDoubleBytes } from './syntax/double-byte';
import { loadParser } from './syntax/parse';

export const python: Language<PythonNote> = {
  names: ['Python'],
  extensions: ['.py'],
  editorIds: { python: '.py' },
  commentPrefix: '#',
  projectFiles: STYLE_FILES,
  options: { runner: runnerOption(['pytest']) },
  checkOptions: () => undefined,
  skipsFolder: isInstalledCode,
  load: loadParser,
  plan: (source, path, options, project) =>
    withDoubleBytes(source, (text) =>
      withRunner(text, path, options, project, (code, file) =>
        planCalls(code, file, options, project),
      ),
    ),
  conclude: concludeRunner,
  summarize,
};
