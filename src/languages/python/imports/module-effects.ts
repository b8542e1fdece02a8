// Whether an import of one of the project's modules is needed for what loading that module does.
import { isKnownPackage, isOfNose } from '../dialects/names';
import { submodule, type ImportLine } from '../resolve/import-lines';
import type { Modules } from '../resolve/modules';
import type { Workspace } from '../resolve/workspace';
import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { walk, type Node } from '../syntax/tree';

/** Calls and decorators that only make a value. */
const MAKES_VALUE = new RegExp(
  `^(${[
    'builtins.(object|dict|set|frozenset|property|staticmethod|classmethod|hasattr)',
    'os.path.(join|dirname|basename|abspath|realpath|normpath|split)',
    'collections.namedtuple|contextlib.contextmanager|functools.(wraps|partial)',
    'logging.getLogger|re.compile|nose.tools.nottest',
  ].join('|')})$`.replaceAll('.', '\\.'),
);
const ONLY_AS_SCRIPT = /^__name__\s*==\s*['"]__main__['"]$/;

const lineOf = ({ module, imported }: Binding): ImportLine => ({
  module: module!,
  names: imported ? [imported] : undefined,
});

/** The project's files that an import runs. */
function filesOf(modules: Modules, { module, names = [] }: ImportLine, from: string): string[] {
  return [module, ...names.map((name) => submodule(module, name))]
    .flatMap((one) => modules.locate(one, from) ?? [])
    .flatMap((path) => [path, ...modules.packagesAbove(path)]);
}

/** The files that have run once the importer's packages and these imports of its have. */
function loadedBy(modules: Modules, importer: string, imports: readonly Binding[]): Set<string> {
  const paths = new Set([
    ...modules.packagesAbove(importer),
    ...imports.flatMap((one) => filesOf(modules, lineOf(one), importer)),
  ]);
  for (const path of paths)
    for (const line of modules.importsAt(path))
      if (!line.isIndented) for (const next of filesOf(modules, line, path)) paths.add(next);
  // In a cycle, each file could leave the loading to the other.
  return paths.has(importer) ? new Set(modules.packagesAbove(importer)) : paths;
}

function actsWhenLoaded({ names }: Workspace, file: SourceFile): boolean {
  const makesValue = (callee: Node): boolean =>
    MAKES_VALUE.test(names.externalName(file, callee) ?? '');
  const acts = ({ type, field, parent, children: [first] }: Node): boolean => {
    if (type === 'call') return !makesValue(first!);
    if (type === 'decorator') return first!.type !== 'call' && !makesValue(first!);
    if (field === 'left' && /assignment$/.test(parent!.type))
      return /^(attribute|subscript)$/.test(type);
    return /^(raise|print|exec|delete)_statement$/.test(type);
  };
  const runsLater = ({ field, parent }: Node): boolean =>
    field === 'body'
      ? /^(function_definition|lambda)$/.test(parent!.type)
      : field === 'consequence' && ONLY_AS_SCRIPT.test(file.textOf(parent!.children[0]!));
  let isFound = false;
  walk(file.root, (node) => !runsLater(node) && !(isFound ||= acts(node)));
  return isFound;
}

/** Whether loading the module may do more than define names, beyond what the `earlier` imports do. */
export function hasEffects(
  workspace: Workspace,
  start: string,
  importer: string,
  earlier: readonly Binding[],
): boolean {
  const { modules } = workspace;
  const loaded = loadedBy(modules, importer, earlier);
  const paths = new Set([start, ...modules.packagesAbove(start)]);
  for (const path of paths) {
    if (loaded.has(path) || !path.endsWith('.py')) continue;
    const file = modules.fileAt(path);
    if (!file || actsWhenLoaded(workspace, file)) return true;
    for (const binding of file.scopes.imports.filter(({ madeIn }) => !madeIn.parent)) {
      const files = filesOf(modules, lineOf(binding), path);
      const module = binding.module!;
      if (!files.length && !isKnownPackage(module) && !isOfNose(module)) return true;
      for (const next of files) paths.add(next);
    }
  }
  return false;
}
