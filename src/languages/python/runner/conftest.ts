// What is added to the project's conftest.py.
import type { Edit } from '../../../model/edits';
import type { SourceFile } from '../syntax/source-file';
import { docstringOf } from '../syntax/tree';
import { bodyOf, parametersOf } from './definitions';
import { insert, isInline, quote, styled } from './text';

/** Hooks that take a list of files. */
export interface FileHook {
  name: string;
  /** The hooks' names, as a pattern. */
  defines: RegExp;
  /** Why they are needed, and what to do instead of adding them. */
  detail: string;
  nextStep: string;
  textFor(paths: string[]): string;
}

const orderHook = (paths: string[]): string => `def pytest_collection_modifyitems(items):
    """Keep nose's order where tests share state: classes first, and methods by name."""
    def nose_order(item):
        cls = getattr(item, 'cls', None)
        return (0, cls.__name__, item.originalname) if cls else (1,)

    for path in [
${paths.map((path) => `        ${path},`).join('\n')}
    ]:
        places = [place for place, item in enumerate(items) if item.path.match(path)]
        ordered = sorted((items[place] for place in places), key=nose_order)
        for place, item in zip(places, ordered):
            items[place] = item`;

const namesakeHooks = (
  names: string[],
): string => `# Test files of one name in different folders take turns in sys.modules.
NAMESAKES = [
${names.map((name) => `    ${name},`).join('\n')}
]


def pytest_collectstart(collector):
    if collector.name in NAMESAKES:
        sys.modules.pop(collector.path.stem, None)


def pytest_runtest_setup(item):
    if item.path.name in NAMESAKES and getattr(item, 'module', None):
        sys.modules[item.module.__name__] = item.module`;

export const ORDER: FileHook = {
  name: 'test order',
  defines: /\bpytest_collection_modifyitems\b/,
  detail: 'tests share state, and pytest runs them in another order',
  nextStep: 'have pytest_collection_modifyitems sort them by name, or make them independent',
  textFor: orderHook,
};

export const NAMESAKES: FileHook = {
  name: 'file names',
  defines: /\bpytest_(collectstart|runtest_setup)\b/,
  detail: 'pytest cannot import two test files of one name',
  nextStep: 'rename one of them',
  textFor: namesakeHooks,
};

/** The values that a conftest.py adds to a key of the config. */
export const addedValues = (text: string, key: string): string[] =>
  [...text.matchAll(/addinivalue_line\(\s*['"](\w+)['"],\s*['"]([^'"]*)/g)].flatMap(
    ([, name, value]) => (name === key ? value! : []),
  );

export function conftestEdits(
  file: SourceFile,
  settings: [key: string, value: string][],
  hooks: [FileHook, string[]][],
): Edit[] {
  const { text } = file;
  const linesFor = (config: string): string =>
    settings
      .map(
        ([key, value]) =>
          `${config}.addinivalue_line(${quote(file, key)}, ${quote(file, value)})\n`,
      )
      .join('');
  const hook = file.scopes.module.bindings.get('pytest_configure')?.at(-1)?.node;
  const edits: Edit[] = [];
  const definitions = hooks.map(([one, paths]) =>
    one.textFor(paths.map((path) => quote(file, path))),
  );
  if (hooks.some(([one]) => one === NAMESAKES) && !/^import sys$/m.test(text))
    definitions.unshift('import sys');
  const [parameter] = hook ? parametersOf(hook) : [];
  if (settings.length && hook && parameter && !isInline(file, bodyOf(hook))) {
    const body = bodyOf(hook);
    const lines = styled(
      file,
      `\n${linesFor(/\w+/.exec(file.textOf(parameter))![0]).trimEnd()}`,
      body,
    );
    edits.push(
      insert(
        docstringOf(body)
          ? file.lines.endOf(body.children[0]!.end)
          : file.lines.endOf(file.lines.startOf(body.start) - 1),
        lines,
      ),
    );
  } else if (settings.length) {
    // A hook of the same name must stay, and pytest takes a second one under any name that says so.
    const head = hook
      ? `import pytest\n\n\n@pytest.hookimpl(specname='pytest_configure')\ndef pytest_configure_collection(config):`
      : 'def pytest_configure(config):';
    definitions.push(`${head}\n${linesFor('config').trimEnd().replace(/^/gm, '    ')}`);
  }
  if (!definitions.length) return edits;
  const gap = text.trim()
    ? '\n'.repeat(Math.max(0, 3 - (/\s*$/.exec(text)![0].match(/\n/g)?.length ?? 0)))
    : '';
  return [
    ...edits,
    insert(
      text.length,
      styled(file, `${gap}${definitions.join('\n\n\n')}\n`, { start: 0, end: 0 }),
    ),
  ];
}
