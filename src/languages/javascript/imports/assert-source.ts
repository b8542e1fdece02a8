// Where a file that has no `assert` gets one: the user's choice, its helper's module, Node, or itself.
import { CHAI_MODULE } from '../dialects/chai';
import { DENO_MODULE } from '../dialects/deno';
import { NODE_MODULE } from '../dialects/node';
import { exportedNames } from '../resolve/exports';
import { Tracer } from '../resolve/tracer';
import { bindingsIn, lookup } from '../syntax/bindings';
import { SourceFile } from '../syntax/source-file';
import { localAssert, styled } from './functions';
import type { Importer } from './importer';
import type { Libraries } from './libraries';
import { importOf, moduleOfCallee, type Import } from './loads';
import type { Supply } from './names';
import {
  methodsOf,
  rawAssertIn,
  rawAssertOf,
  typeChecksAsAssert,
  type Methods,
  type RawAssert,
} from './raw-asserts';
import type { Setting, Site } from './setting';

export interface AssertSource {
  supply: Supply;
  methods: Methods;
}

/** For when `assert` is taken: Node's, and any other. */
export const SPARE_NAMES = ['nodeAssert', 'rawAssert'];

export class AssertSources {
  constructor(
    private readonly setting: Setting,
    private readonly importer: Importer,
    private readonly libraries: Libraries,
  ) {}

  /** Nothing only if the user chose a module that the file cannot import. */
  first(): AssertSource | undefined {
    const { assertModule } = this.setting.options;
    if (assertModule) return this.fromModule(assertModule);
    return this.ofHelpers() ?? this.ofNode() ?? this.local();
  }

  ofNode(): AssertSource | undefined {
    return this.fromModule(this.importer.builtIn('assert'));
  }

  fromModule(module: string): AssertSource | undefined {
    const { file, workspace } = this.setting;
    if (NODE_MODULE.test(module)) {
      const settings = file.isTypeScript ? workspace.host.compilerSettings?.(file.path) : undefined;
      const imported = settings?.allowsDefaultImport === false ? 'strict' : undefined;
      return this.imported({ module, imported });
    }
    const loaded = workspace.openImport(module, file);
    const isNamed =
      CHAI_MODULE.test(module) ||
      DENO_MODULE.test(module) ||
      (loaded instanceof SourceFile && exportedNames(loaded).includes('assert'));
    return this.imported({ module, imported: isNamed ? 'assert' : undefined });
  }

  private preferredNames(isNode: boolean): string[] {
    const { assertName } = this.setting.options;
    return assertName ? [assertName] : ['assert', SPARE_NAMES[isNode ? 0 : 1]!];
  }

  private imported(wanted: Import, known?: Methods): AssertSource | undefined {
    const { module, imported } = wanted;
    if (!this.importer.canImport(module)) return undefined;
    const methods = known ?? methodsOf(module, imported ? [imported] : []);
    return { supply: this.importer.add(wanted, this.preferredNames(methods !== 'none')), methods };
  }

  private local(): AssertSource {
    const { file, names, style } = this.setting;
    const codeAs = (name: string): string => localAssert(name, file.isTypeScript, style.semicolon);
    const name = names.claim(this.preferredNames(false), codeAs);
    return { supply: { name, declaration: styled(codeAs(name), style) }, methods: 'none' };
  }

  private ofHelpers(): AssertSource | undefined {
    const { sites, homes } = this.setting;
    const distinct = new Map(sites.map((site) => [site.helper, site]));
    const ways = [
      () => this.global(),
      ...[...distinct.values()].map((site) => () => this.exportedBeside(site)),
      ...[...distinct.values()].map((site) => () => this.ofDeno(site)),
      ...homes.map((home) => () => this.ofHome(home)),
      () => this.ofImportMap(),
    ];
    for (const way of ways) {
      const found = way();
      if (found) return found;
    }
    return undefined;
  }

  private suits(raw: RawAssert | undefined): raw is RawAssert {
    const needsTypes = raw?.definition && this.setting.file.isTypeScript;
    return raw !== undefined && (!needsTypes || typeChecksAsAssert(raw.definition!, false));
  }

  /** A global that the file calls already, or that the script with its helpers declares. */
  private global(): AssertSource | undefined {
    const { file, homes, sites, options, platform } = this.setting;
    const name = options.assertName ?? 'assert';
    if (file.isTypeScript || sites.some(({ call }) => lookup(name, call))) return undefined;
    const declared = (platform === 'script' ? homes : []).flatMap((home) => {
      const binding = home.isClassicScript ? lookup(name, home.program) : undefined;
      return binding ? [rawAssertIn(home, binding, this.setting)] : [];
    });
    const [use] = file.globalUses(name);
    const raws = use
      ? [rawAssertOf(this.setting.helpers.answers.trace(file, use).value, this.setting)]
      : declared;
    return raws.length && raws.every(Boolean)
      ? { supply: { name }, methods: raws[0]!.methods }
      : undefined;
  }

  /** The module that a helper is imported from may export an `assert` too. */
  private exportedBeside(site: Site): AssertSource | undefined {
    const { workspace, file } = this.setting;
    const module = moduleOfCallee(site.call);
    if (module === undefined || DENO_MODULE.test(module)) return undefined;
    const home = workspace.openImport(module, file);
    if (!(home instanceof SourceFile)) return undefined;
    const value = new Tracer(workspace).member({ kind: 'module', file: home }, 'assert');
    const raw = rawAssertOf(value, this.setting);
    // Deno's is looked for with more care, and a typed file cannot assert through a plain variable.
    const isDeno =
      value?.kind === 'external' && raw?.methods === 'none' && !CHAI_MODULE.test(value.module);
    const isVariable = value?.kind === 'function' && value.node.type !== 'FunctionDeclaration';
    const isSeen = home.program.sourceType === 'module' || this.setting.moduleStyle === 'require';
    return this.suits(raw) && isSeen && !isDeno && !(isVariable && file.isTypeScript)
      ? this.imported({ module, imported: 'assert' }, raw.methods)
      : undefined;
  }

  private ofDeno(site: Site): AssertSource | undefined {
    if (this.setting.platform !== 'modules') return undefined;
    const member = this.libraries.besideCallee('deno', 'assert', site);
    if (member) return { supply: member, methods: 'none' };
    const wanted = this.libraries.find('deno', 'assert', site);
    return wanted && this.imported(wanted);
  }

  /** A Deno project that maps std's assertions has them at hand in every file. */
  private ofImportMap(): AssertSource | undefined {
    const { platform, workspace, file } = this.setting;
    const module = '@std/assert';
    const real = platform === 'modules' ? workspace.host.unalias?.(module, file.path) : undefined;
    const isMapped = real !== undefined && real !== module && DENO_MODULE.test(real);
    return isMapped ? this.imported({ module, imported: 'assert' }) : undefined;
  }

  /** The `assert` that the helper's own file imports, or in a Deno library the one beside it. */
  private ofHome(home: SourceFile): AssertSource | undefined {
    for (const binding of bindingsIn(home.program).values()) {
      const found = /assert|^strict$/i.test(binding.name) ? importOf(binding) : undefined;
      const raw = found && rawAssertIn(home, binding, this.setting);
      const module = this.suits(raw) ? this.importer.respecify(found!.module, home) : undefined;
      if (!module) continue;
      const isAlike =
        binding.declaration.type.startsWith('Import') === (this.setting.moduleStyle === 'import');
      const source =
        NODE_MODULE.test(module) && !found!.imported
          ? this.fromModule(module)
          : isAlike
            ? this.imported({ ...found, module }, raw!.methods)
            : undefined;
      if (source) return source;
    }
    return this.setting.platform === 'modules' ? this.beside(home) : undefined;
  }

  private beside(home: SourceFile): AssertSource | undefined {
    const { workspace, file } = this.setting;
    const sibling = workspace.openImport(`./assert${/\.\w+$/.exec(home.path)![0]}`, home);
    if (!(sibling instanceof SourceFile) || sibling.path === file.path) return undefined;
    const value = new Tracer(workspace).member({ kind: 'module', file: sibling }, 'assert');
    const module = this.suits(rawAssertOf(value, this.setting))
      ? this.importer.specifierFor(sibling.path)
      : undefined;
    return module === undefined ? undefined : this.imported({ module, imported: 'assert' }, 'none');
  }
}
