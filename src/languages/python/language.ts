import type { Language } from '../../model/language';
import { runnerOption } from '../../model/options';
import { STYLE_FILES } from './host/style';
import { summarize, type PythonNote } from './notes';
import { isInstalledCode } from './resolve/modules';
import type * as Stages from './stages';

let stages: typeof Stages | undefined;

async function load(): Promise<void> {
  const found = stages ?? (await import('./stages.js'));
  await found.loadParser();
  stages = found;
}

function loaded(): typeof Stages {
  if (!stages)
    throw new Error("Python's parser is not loaded: call `await prepare(filename)` first");
  return stages;
}

export const python: Language<PythonNote> = {
  names: ['Python'],
  extensions: ['.py'],
  editorIds: { python: '.py' },
  commentPrefix: '#',
  projectFiles: STYLE_FILES,
  options: { runner: runnerOption(['pytest']) },
  checkOptions: () => undefined,
  skipsFolder: isInstalledCode,
  load,
  plan: (...file) => loaded().plan(...file),
  conclude: (...run) => loaded().conclude(...run),
  summarize,
};
