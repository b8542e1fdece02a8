// A helper's private predicate is exported, so that its callers can use it. Only a whole run can do that.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { groupBy } from '../../../model/collections';
import type { Edit } from '../../../model/edits';
import type { PlannedFile, ProjectChange } from '../../../model/language';
import { exportedNames, exportsOf } from '../resolve/exports';
import type { Workspace } from '../resolve/workspace';
import { lookup, type Binding } from '../syntax/bindings';
import { isFunction, parentOf } from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';
import { styleOf } from '../syntax/style';
import { lineEnd, lineStart } from '../syntax/text';
import { factsOf, type NewExport } from './facts';
import { appendFunctions } from './placement';
import { projectFilesOf } from './project-files';

const USUAL_WIDTH = 80;
const STAR_EXPORT = /\bexport\s*\*\s*from\s*['"]([^'"]+)['"]/g;

/** Through `export *`, a new name could collide with another module's, and both would be lost. */
function isPassedOnWhole(workspace: Workspace, path: string): boolean {
  const project = projectFilesOf(workspace);
  return project.around(path).some((other) => {
    const text = project.textOf(other);
    return [...text.matchAll(STAR_EXPORT)].some(
      ([, one]) => workspace.host.resolve(one!, other) === path,
    );
  });
}

const verdicts = attached<Binding, boolean>();

/** Whether this run may export a function of a module that is there for tests. */
export function mayExport(workspace: Workspace, home: SourceFile, binding: Binding): boolean {
  const known = verdicts.get(binding);
  if (known !== undefined) return known;
  const { project } = workspace.host;
  const { include, exclude, ignore } = project?.configFor(home.path) ?? {};
  const isInRun =
    project?.runFiles?.includes(home.path) === true &&
    ![include, exclude, ignore].some((globs) => globs?.length) &&
    !home.text.includes('nose2assert-ignore-file');
  const { whole, starred } = exportsOf(home);
  const verdict =
    isInRun &&
    binding.scope === home.program &&
    binding.isConstant &&
    isFunction(binding.constantValue ?? binding.declaration) &&
    !home.blocks &&
    !home.isClassicScript &&
    !starred.length &&
    whole.every(({ source }) => source.type === 'ObjectExpression' && !home.isTypeScript) &&
    !exportedNames(home).includes(binding.name) &&
    workspace.roles.servesTests(home.path) &&
    !isPassedOnWhole(workspace, home.path);
  verdicts.set(binding, verdict);
  return verdict;
}

/** `export` before the declaration, where that exports nothing else and the line still fits. */
function keywordEdit(file: SourceFile, { declaration, name }: Binding): Edit | undefined {
  const statement =
    declaration.type === 'VariableDeclarator' ? parentOf(declaration)! : declaration;
  const start = statement.start!;
  const isAlone =
    ((statement as t.VariableDeclaration).declarations?.length ?? 1) === 1 &&
    !file.names.get(name)!.some((node) => parentOf(node)!.type === 'TSDeclareFunction');
  const width = lineEnd(file.text, start) - lineStart(file.text, start) + 'export '.length;
  // It replaces a letter, and so comes after an import that is put at the same place.
  return isAlone && width <= USUAL_WIDTH
    ? { start, end: start + 1, text: `export ${file.text[start]}` }
    : undefined;
}

function editsExporting(file: SourceFile, names: string[]): Edit[] {
  const style = styleOf(file);
  const isModule = file.program.sourceType === 'module';
  const edits: Edit[] = [];
  const statements: string[] = [];
  for (const name of names) {
    const edit = isModule ? keywordEdit(file, lookup(name, file.program)!) : undefined;
    const owner = exportsOf(file).whole.length ? 'module.exports' : 'exports';
    if (edit) edits.push(edit);
    else
      statements.push(
        (isModule ? `export { ${name} }` : `${owner}.${name} = ${name}`) + style.semicolon,
      );
  }
  return statements.length ? [...edits, appendFunctions(file, statements, style)] : edits;
}

export const newExportsOf = (files: readonly PlannedFile[]): NewExport[] => [
  ...new Map(
    files
      .flatMap(({ facts }) => factsOf(facts).exported)
      .map((one) => [`${one.path}\0${one.name}`, one]),
  ).values(),
];

export const changesExporting = (exports: NewExport[], workspace: Workspace): ProjectChange[] =>
  [...groupBy(exports, ({ path }) => path)].flatMap(([path, own]) => {
    const file = workspace.open(path);
    const names = own.map(({ name }) => name).sort();
    return file instanceof SourceFile
      ? { path, edits: editsExporting(file, names), findings: [] }
      : [];
  });
