// What is added to the project's conftest.py.
import { sortEdits, type Edit } from '../../../model/edits';
import { isStandard } from '../dialects/names';
import { importEdit, leadingImports } from '../imports/placement';
import type { Modules } from '../resolve/modules';
import type { SourceFile } from '../syntax/source-file';
import { docstringOf } from '../syntax/tree';
import { bodyOf, parametersOf } from './definitions';
import type { Hook } from './hooks';
import { insert, isInline, quote, styled } from './text';

export type Setting = [key: string, value: string];

/** The values that a conftest.py adds to a key of the config. */
export const addedValues = (text: string, key: string): string[] =>
  [...text.matchAll(/addinivalue_line\(\s*['"](\w+)['"],\s*['"]([^'"]*)/g)].flatMap(
    ([, name, value]) => (name === key ? value! : []),
  );

const settingLines = (file: SourceFile, config: string, settings: Setting[]): string =>
  settings
    .map(([key, value]) => `${config}.addinivalue_line(${quote(file, key)}, ${quote(file, value)})`)
    .join('\n');

/** Nothing unless the file has a `pytest_configure` that can take more lines. */
function intoConfigure(file: SourceFile, settings: Setting[]): Edit | undefined {
  const hook = file.scopes.module.bindings.get('pytest_configure')?.at(-1)?.node;
  const [parameter] = hook ? parametersOf(hook) : [];
  if (!hook || !parameter || isInline(file, bodyOf(hook))) return undefined;
  const body = bodyOf(hook);
  const config = /\w+/.exec(file.textOf(parameter))![0];
  const above = docstringOf(body)?.end ?? file.lines.startOf(body.start) - 1;
  const lines = styled(file, `\n${settingLines(file, config, settings)}`, body);
  return insert(file.lines.endOf(above), lines);
}

/** A hook of the same name must stay, and pytest takes a second one under any name that says so. */
const besideOwnHooks = (file: SourceFile, text: string): string =>
  text.replace(/^def (pytest_\w+)/gm, (head, name: string) =>
    file.scopes.module.bindings.has(name)
      ? `@{pytest}.hookimpl(specname=${quote(file, name)})\n${head}_as_nose`
      : head,
  );

function appended(file: SourceFile, modules: Modules, definitions: string[]): Edit[] {
  const { text, root, scopes } = file;
  const needed = new Set<string>();
  const code = besideOwnHooks(file, definitions.join('\n\n\n')).replace(
    /\{(os|sys|pytest)\}/g,
    (_, module: string) => (needed.add(module), module),
  );
  const isImported = (name: string): boolean =>
    scopes.module.bindings.get(name)?.some(({ module }) => module === name) ?? false;
  const missing = [...needed].filter((name) => !isImported(name)).sort();
  const groups = [missing.filter(isStandard), missing.filter((name) => !isStandard(name))];
  const hasCode = root.children.length > 0;
  const head = groups
    .filter((group) => group.length && !hasCode)
    .map((group) => group.map((name) => `import ${name}\n`).join(''))
    .join('\n');
  const breaks = /\s*$/.exec(text)![0].match(/\n/g)?.length ?? 0;
  const gap = text.trim() ? '\n'.repeat(Math.max(0, 3 - breaks)) : '';
  const imports = hasCode
    ? groups.flat().map((name) => importEdit(file, modules, name, leadingImports(file, Infinity)))
    : [];
  const added = `${gap}${head && `${head}\n\n`}${code}\n`;
  return [...imports, insert(text.length, styled(file, added, { start: 0, end: 0 }))];
}

export function conftestEdits(
  file: SourceFile,
  modules: Modules,
  settings: Setting[],
  hooks: Hook[],
): Edit[] {
  const definitions = hooks.map(({ text }) => text);
  const added = settings.length ? intoConfigure(file, settings) : undefined;
  if (settings.length && !added)
    definitions.push(
      `def pytest_configure(config):\n${settingLines(file, 'config', settings).replace(/^/gm, '    ')}`,
    );
  return sortEdits([
    ...(added ? [added] : []),
    ...(definitions.length ? appended(file, modules, definitions) : []),
  ]);
}
