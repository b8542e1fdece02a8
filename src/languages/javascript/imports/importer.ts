// Supplies a module's export: by a variable that the file has, or by a new import.
import { isBuiltin } from 'node:module';
import { dirname, extname, join } from 'node:path';
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { relativePath } from '../../../system/disk';
import { isKnownModule } from '../resolve/libraries';
import { bindingsIn, type Binding } from '../syntax/bindings';
import { isCall, parentOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import {
  NAMESPACE,
  canonical,
  importOf,
  isRelative,
  leadingLoads,
  loaderOfCallee,
  modulesLoadedBy,
  statementOf,
  type Import,
} from './loads';
import { isNamedImport } from './module-style';
import type { Supply } from './names';
import type { Setting } from './setting';

const specifierBetween = (from: string, to: string): string =>
  relativePath(dirname(from), to).replace(/^(?!\.\.\/)/, './');

/** Whether it is one of the names in `import {…}` or `const {…} = require()`. */
const isInList = (binding: Binding): boolean =>
  binding.declaration.type === 'ImportSpecifier' ||
  (parentOf(binding.id)!.type === 'ObjectProperty' &&
    isCall((binding.declaration as t.VariableDeclarator).init ?? undefined) &&
    importOf(binding) !== undefined);

export class Importer {
  #lateLoaders?: Binding[];
  private readonly added = new Map<string, Supply>();
  private readonly imports: [Binding, Import][];

  constructor(private readonly setting: Setting) {
    this.imports = [...bindingsIn(setting.file.program).values()].flatMap(
      (binding): [Binding, Import][] => {
        const found = importOf(binding);
        return found ? [[binding, found]] : [];
      },
    );
  }

  /** A variable of the file that holds it. */
  existing(wanted: Import): Supply | undefined {
    const found = this.from(wanted.module).find(([, { imported }]) => imported === wanted.imported);
    return found && { name: found[0].name };
  }

  /** `h.isEqual`, where the file has the whole module as `h`. */
  asMember(wanted: Import): Supply | undefined {
    const isWhole = ([{ declaration }, { imported }]: [Binding, Import]): boolean =>
      imported === NAMESPACE || (!imported && !declaration.type.startsWith('Import'));
    const found = isNamedImport(wanted) ? this.from(wanted.module).find(isWhole) : undefined;
    return found && { name: `${found[0].name}.${wanted.imported}` };
  }

  /** A new import, under the first of the names that is free. */
  add(wanted: Import, preferred: readonly string[]): Supply {
    return cached(this.added, `${wanted.module}\0${wanted.imported}`, () => ({
      name: this.setting.names.claim(preferred),
      imports: wanted,
    }));
  }

  /** Nothing if it would take an import that the file cannot have. */
  supply(wanted: Import, preferred: readonly string[]): Supply | undefined {
    const found = this.existing(wanted) ?? this.asMember(wanted);
    return found ?? (this.canImport(wanted.module) ? this.add(wanted, preferred) : undefined);
  }

  /** Where the tests say `assert`, their runner, bundler or types may be too old for `node:`. */
  builtIn(name: 'assert' | 'util'): string {
    const { file, homes, workspace } = this.setting;
    for (const source of [file, ...homes]) {
      const modules = modulesLoadedBy(source);
      if (modules.some((module) => module.startsWith('node:'))) break;
      if (!modules.includes('assert')) continue;
      if ((workspace.host.unalias?.('assert', source.path) ?? 'assert') === 'assert') return name;
    }
    return `node:${name}`;
  }

  canImport(module: string): boolean {
    const { platform, options, file, homes } = this.setting;
    if (platform === 'script' && file.blocks) return false;
    const { assertModule, helpersFrom } = options;
    if (module === helpersFrom || module === assertModule) return true;
    if (!isBuiltin(module)) return platform !== 'script' && !this.wouldLoadEarly(module);
    if (platform === 'node' || (assertModule !== undefined && isBuiltin(assertModule))) return true;
    // What serves this very specifier to a helper serves it to the file too.
    return (
      platform === 'modules' &&
      [file, ...homes].some((source) => modulesLoadedBy(source).includes(module))
    );
  }

  /**
   * A file that requires its helpers late may first set up what the project's modules read as they
   * load. A name that joins the helper's own statement is no earlier than before.
   */
  private wouldLoadEarly(module: string): boolean {
    const { sites, top, names } = this.setting;
    if (isKnownModule(module)) return false;
    const leading = leadingLoads(top.statements);
    this.#lateLoaders ??= [...new Set(sites.map(({ call }) => loaderOfCallee(call)))].flatMap(
      (one) =>
        one && one.kind !== 'import' && !leading.includes(statementOf(one) as t.Statement)
          ? one
          : [],
    );
    const takesIt = (loader: Binding): boolean =>
      isInList(loader) &&
      loader.scope === top.scope &&
      this.isSameModule(importOf(loader)!.module, module) &&
      names.isVisible(loader);
    return this.#lateLoaders.length > 0 && !this.#lateLoaders.some(takesIt);
  }

  /** A list in which the file takes other names from the same module. */
  listFor(wanted: Import): t.Node | undefined {
    const { top, names } = this.setting;
    if (!isNamedImport(wanted)) return undefined;
    const leading = leadingLoads(top.statements);
    const [binding] =
      this.imports.find(([one, { module }]) => {
        if (!isInList(one) || !this.isSameModule(module, wanted.module)) return false;
        const statement = statementOf(one) as t.Statement;
        return one.kind === 'import'
          ? top.statements.includes(statement)
          : leading.includes(statement) || names.isVisible(one);
      }) ?? [];
    return binding && parentOf(parentOf(binding.id)!);
  }

  isSameModule(one: string, other: string): boolean {
    if (canonical(one) === canonical(other)) return true;
    if (isKnownModule(one) || isKnownModule(other)) return false;
    const path = isRelative(one) || isRelative(other) ? this.resolve(one) : undefined;
    return path !== undefined && path === this.resolve(other);
  }

  /** How this file names the module that `from` calls `specifier`. Nothing if it cannot. */
  respecify(specifier: string, from: SourceFile): string | undefined {
    const { file, workspace } = this.setting;
    const { host } = workspace;
    if (from.path === file.path || isBuiltin(specifier)) return specifier;
    const target = host.resolve(specifier, from.path);
    if (target === file.path) return undefined;
    const known = target && modulesLoadedBy(file).find((own) => this.resolve(own) === target);
    if (known) return known;
    // What a package depends on, or has inside it, is not there for the project to import.
    if (/[\\/]node_modules[\\/]/.test(from.path)) return undefined;
    const candidate = isRelative(specifier)
      ? specifierBetween(file.path, join(dirname(from.path), specifier))
      : specifier;
    if (this.resolve(candidate) !== target) return undefined;
    if (target || /^[a-z]+:/.test(candidate)) return candidate;
    const manifestOf = (path: string): string | undefined =>
      host.project?.disk.nearest('package.json', dirname(path));
    const isAlike =
      host.unalias?.(candidate, file.path) === host.unalias?.(specifier, from.path) &&
      manifestOf(file.path) === manifestOf(from.path);
    return isAlike && !isRelative(candidate) ? candidate : undefined;
  }

  /** A specifier for one of the project's files, with the extension that the file's other imports have. */
  specifierFor(path: string): string | undefined {
    const { file } = this.setting;
    const own = modulesLoadedBy(file);
    const known = own.find((module) => this.resolve(module) === path);
    if (known || /[\\/]node_modules[\\/]/.test(path)) return known;
    const model = own.find((module) => isRelative(module) && this.resolve(module));
    if (!model) return undefined;
    const exact = specifierBetween(file.path, path);
    const written = extname(model);
    const candidate =
      written === extname(this.resolve(model)!)
        ? exact
        : /^\.[mc]?jsx?$/.test(written)
          ? exact.replace(/\.([mc]?)tsx?$/, '.$1js')
          : exact.replace(/\.[jt]sx?$/, '');
    return this.resolve(candidate) === path ? candidate : undefined;
  }

  private resolve(module: string): string | undefined {
    const { workspace, file } = this.setting;
    return workspace.host.resolve(module, file.path);
  }

  private from(module: string): [Binding, Import][] {
    return this.imports.filter(
      ([binding, found]) =>
        this.isSameModule(found.module, module) && this.setting.names.isVisible(binding),
    );
  }
}
