import type { Language } from '../../model/language';
import { STYLE_FILES } from './host/style';
import { summarize, type PythonNote } from './notes';
import { planCalls } from './plan';
import { isInstalledCode } from './resolve/modules';
import { loadParser } from './syntax/parse';

export const python: Language<PythonNote> = {
  names: ['Python'],
  extensions: ['.py'],
  editorIds: { python: '.py' },
  commentPrefix: '#',
  projectFiles: STYLE_FILES,
  options: {},
  checkOptions: () => undefined,
  skipsFolder: isInstalledCode,
  load: loadParser,
  plan: planCalls,
  summarize,
};
