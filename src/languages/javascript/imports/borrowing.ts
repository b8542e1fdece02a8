// Makes a variable that a helper can see available at a call of that helper.
import { isBuiltin } from 'node:module';
import { basename } from 'node:path';
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { Refusal } from '../../../model/reasons';
import type { FromScope } from '../meaning/borrowed';
import { mayBeSame, type Value } from '../meaning/values';
import { exportedNames, exportsOf } from '../resolve/exports';
import { Tracer } from '../resolve/tracer';
import { bindingOf, lookup, type Binding } from '../syntax/bindings';
import { rootOf } from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';
import { mayExport } from './exporting';
import type { Importer } from './importer';
import { importOf, moduleOfCallee, modulesLoadedBy, type Import } from './loads';
import { moduleStyleOf } from './module-style';
import { isInitialisedAt, type Supply } from './names';
import type { Setting, Site } from './setting';

/** These look like globals, but each file has its own. */
const OF_ITS_FILE = /^(require|module|exports|__dirname|__filename|arguments)$/;

const isSameValue = (one: Value | undefined, other: Value): boolean =>
  one?.kind === other.kind && ('node' in one || one.kind === 'module') && mayBeSame(one, other);

/** Node finds the names of a CommonJS module without running it, and so only in simple forms. */
function isSeenByImport(file: SourceFile, name: string): boolean {
  const { whole } = exportsOf(file);
  const isPlainObject = (node: t.Node): boolean =>
    node.type === 'ObjectExpression' &&
    node.properties.every(
      (one) => one.type === 'ObjectProperty' && one.value.type === 'Identifier',
    );
  return (
    exportedNames(file).includes(name) || (whole.length === 1 && isPlainObject(whole[0]!.source))
  );
}

export class Borrowing {
  private readonly unexported = new Map<Binding, Supply | undefined>();

  constructor(
    private readonly setting: Setting,
    private readonly importer: Importer,
  ) {}

  supply(borrowed: FromScope, site: Site): Supply | Refusal {
    const { name, path, declaredAt } = borrowed;
    const { file, workspace } = this.setting;
    const home = path === file.path ? file : workspace.open(path);
    if (!(home instanceof SourceFile)) return this.outOfReach(borrowed);
    const id = home.names.get(name)?.find(({ start }) => start === declaredAt);
    const binding = id && bindingOf(id);
    if (home === file || (!binding && !OF_ITS_FILE.test(name)))
      return this.inSight(borrowed, binding, site);
    const found = binding
      ? this.fromOtherFile(home, binding, site)
      : name === 'exports'
        ? this.wholeModule(home)
        : undefined;
    if (found) return found;
    const isGlobal =
      binding?.scope === home.program &&
      home.isClassicScript &&
      moduleOfCallee(site.call) === undefined;
    return isGlobal ? this.inSight(borrowed, undefined, site) : this.outOfReach(borrowed);
  }

  private inSight(borrowed: FromScope, binding: Binding | undefined, site: Site): Supply | Refusal {
    const { name } = borrowed;
    const found = lookup(name, site.call);
    if (found !== binding)
      return found ? new Refusal('shadowed', { detail: name }) : this.outOfReach(borrowed);
    // The helper read it at this very moment, so it has its value, unless a later script declares it.
    return !binding ||
      !this.setting.file.blocks ||
      isInitialisedAt(this.setting.file, binding, site.call)
      ? { name }
      : this.outOfReach(borrowed);
  }

  private outOfReach({ name, path }: FromScope): Refusal {
    return new Refusal('no-raw-form', {
      detail: `it needs ${name} of ${basename(path)}, which is out of this file's reach`,
      nextStep: `export ${name} from ${basename(path)}`,
    });
  }

  private fromOtherFile(home: SourceFile, binding: Binding, site: Site): Supply | undefined {
    const { file, helpers } = this.setting;
    const { name } = binding;
    const value = helpers.answers.trace(home, binding.id).value;
    // `T` in `T.assertEqual(a, b)`, which the helper knows by a name of its own.
    const root = rootOf(site.call.callee);
    if (root.type === 'Identifier' && isSameValue(helpers.answers.trace(file, root).value, value))
      return { name: root.name };
    const first = moduleOfCallee(site.call);
    const wanted =
      (first === undefined ? undefined : this.exportedBy(first, binding, value)) ??
      this.importedBy(home, binding) ??
      this.exportedBy(this.importer.specifierFor(home.path), binding, value);
    if (!wanted) return this.onceExported(home, binding);
    const atHand = this.importer.existing(wanted) ?? this.importer.asMember(wanted);
    return atHand ?? (this.canTake(wanted) ? this.importer.supply(wanted, [name]) : undefined);
  }

  private onceExported(home: SourceFile, binding: Binding): Supply | undefined {
    const { workspace, moduleStyle } = this.setting;
    const { name, id } = binding;
    return cached(this.unexported, binding, () => {
      const isAlike = (home.program.sourceType === 'module') === (moduleStyle === 'import');
      const module =
        isAlike && mayExport(workspace, home, binding) && this.importer.specifierFor(home.path);
      const supply = module && this.importer.supply({ module, imported: name }, [name]);
      return supply
        ? { ...supply, needsExport: { path: home.path, name, line: id.loc!.start.line } }
        : undefined;
    });
  }

  /** The import that the helper's module has. The other module system may load another file for it. */
  private importedBy(home: SourceFile, binding: Binding): Import | undefined {
    const found = importOf(binding);
    const module = found && this.importer.respecify(found.module, home);
    if (!module) return undefined;
    const isImport = binding.declaration.type.startsWith('Import');
    const isAlike = isImport === (this.setting.moduleStyle === 'import');
    const isAwaited =
      (binding.declaration as t.VariableDeclarator).init?.type === 'AwaitExpression';
    const isOwnFile = this.open(module) !== undefined && found.imported !== undefined;
    return !isAwaited && (isAlike || isBuiltin(module) || (isOwnFile && !isImport))
      ? { ...found, module }
      : undefined;
  }

  private exportedBy(
    module: string | undefined,
    binding: Binding,
    value: Value,
  ): Import | undefined {
    const file = module === undefined ? undefined : this.open(module);
    if (!file) return undefined;
    const { named } = exportsOf(file);
    const isIt = (key: string): boolean =>
      isSameValue(
        new Tracer(this.setting.workspace).member({ kind: 'module', file }, key),
        value,
      ) ||
      (binding.isConstant && named.get(key)?.length === 1 && named.get(key)![0] === binding.id);
    const imported = [binding.name, ...exportedNames(file)].find(isIt);
    if (imported === undefined || !/^[\w$]+$/.test(imported)) return undefined;
    if (imported !== 'default') return { module: module!, imported };
    return this.setting.moduleStyle === 'import' ? { module: module! } : undefined;
  }

  /** For a helper that calls `exports.isEqual`. */
  private wholeModule(home: SourceFile): Supply | undefined {
    // After `module.exports = …`, the two are different objects.
    const isReplaced = exportsOf(home).whole.length > 0;
    const module = isReplaced ? undefined : this.importer.specifierFor(home.path);
    return module === undefined ? undefined : this.importer.supply({ module }, ['helpers']);
  }

  /** Whether a new import statement of this file would get the export. */
  private canTake({ module, imported }: Import): boolean {
    const { file, moduleStyle, workspace } = this.setting;
    const target = this.open(module);
    if (!target || file.isTypeScript || target.isTypeScript) return true;
    const isModule = moduleStyleOf(target, workspace.host) === 'import';
    if (moduleStyle === 'require') return !isModule || modulesLoadedBy(file).includes(module);
    return isModule || !imported || isSeenByImport(target, imported);
  }

  private open(module: string): SourceFile | undefined {
    const { workspace, file } = this.setting;
    const opened = isBuiltin(module) ? undefined : workspace.openImport(module, file);
    return opened instanceof SourceFile ? opened : undefined;
  }
}
