// Finds the copy of an assertion library that a helper came from, and another of its exports there.
import { cached } from '../../../model/collections';
import { CHAI_MODULE } from '../dialects/chai';
import { DENO_MODULE } from '../dialects/deno';
import { NODE_MODULE } from '../dialects/node';
import type { Library } from '../meaning/borrowed';
import { Tracer } from '../resolve/tracer';
import { bindingOf } from '../syntax/bindings';
import { dottedName, isMember, rootOf, unwrap } from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';
import type { Importer } from './importer';
import { moduleOfCallee, modulesLoadedBy, type Import } from './loads';
import type { Supply } from './names';
import type { Setting, Site } from './setting';

const MODULES: Record<Library, RegExp> = {
  deno: DENO_MODULE,
  chai: CHAI_MODULE,
  node: NODE_MODULE,
};
const USUAL_MODULE: Record<Library, string> = {
  deno: '@std/assert',
  chai: 'chai',
  node: 'node:assert',
};
const MAX_DEPTH = 4;

/** Deno's library also has a module for each export: `@std/assert/equals`, `…/assert/assert_equals.ts`. */
function denoSibling(module: string, name: string): string {
  const [, folder, leaf, extension = ''] =
    /^(.*[/_]assert(?:@[^/]*)?(?:\/\d[^/]*)?\/)([a-z][\w-]*)(\.[jt]s)?$/.exec(module) ?? [];
  return leaf === undefined || leaf === 'mod' ? module : folder + name + extension;
}

export class Libraries {
  private readonly found = new Map<string, Import | undefined>();

  constructor(
    private readonly setting: Setting,
    private readonly importer: Importer,
  ) {}

  /** Where the file can import `name` from, if it or the helper reaches the library at all. */
  find(library: Library, name: string, site: Site): Import | undefined {
    const first = moduleOfCallee(site.call);
    const home = site.helper.definition?.file;
    return cached(this.found, [library, name, first, home?.path].join('\0'), () => {
      const { file } = this.setting;
      const from = (source: SourceFile, modules: readonly string[]): string | undefined =>
        this.search(library, name, source, modules, new Set([source.path]), 0);
      const module =
        (first && from(file, [first])) ??
        (home && from(home, modulesLoadedBy(home))) ??
        from(file, modulesLoadedBy(file));
      // Only `--dialect` ties a global to its library. Node's can be had from anywhere.
      const { origin } = site.helper;
      const isGlobal = origin.kind === 'dialect' && origin.dialect === library && !first;
      const found = module ?? (isGlobal || library === 'node' ? USUAL_MODULE[library] : undefined);
      return found === undefined ? undefined : { module: found, imported: name };
    });
  }

  /** `asserts.equal`, for a call of `asserts.assertEquals`. */
  besideCallee(library: Library, name: string, { call }: Site): Supply | undefined {
    const { file, helpers, names } = this.setting;
    const callee = unwrap(call.callee);
    const root = bindingOf(rootOf(callee));
    if (!isMember(callee) || !root || !names.isVisible(root)) return undefined;
    const owner = dottedName(callee.object);
    const { value } = helpers.answers.trace(file, callee.object);
    const isLibrary =
      value.kind === 'external' &&
      !value.path.length &&
      this.inLibrary(library, name, value.module, file) === value.module;
    return owner && isLibrary ? { name: `${owner}.${name}` } : undefined;
  }

  private search(
    library: Library,
    name: string,
    from: SourceFile,
    modules: readonly string[],
    seen: Set<string>,
    depth: number,
  ): string | undefined {
    for (const module of modules) {
      const direct = this.inLibrary(library, name, module, from);
      if (direct) return this.importer.respecify(direct, from);
    }
    // Only the helper's own module is worth opening; the rest of the file's imports are the code under test.
    if (depth >= MAX_DEPTH || (depth === 0 && modules.length > 1 && from === this.setting.file))
      return undefined;
    for (const module of modules) {
      const inner = this.setting.workspace.openImport(module, from);
      if (!(inner instanceof SourceFile) || seen.has(inner.path)) continue;
      seen.add(inner.path);
      const found = this.passesOn(inner, library, name)
        ? this.importer.respecify(module, from)
        : this.search(library, name, inner, modulesLoadedBy(inner), seen, depth + 1);
      if (found) return found;
    }
    return undefined;
  }

  /** The specifier of the module with `name`, if `module` is the library's. */
  private inLibrary(
    library: Library,
    name: string,
    module: string,
    from: SourceFile,
  ): string | undefined {
    const unalias = (specifier: string): string =>
      this.setting.workspace.host.unalias?.(specifier, from.path) ?? specifier;
    const real = unalias(module);
    if (!MODULES[library].test(module) && !MODULES[library].test(real)) return undefined;
    if (library !== 'deno') return module;
    const wanted = denoSibling(real, name);
    if (wanted === real) return module;
    const aliased = module.replace(/[^/]*$/, /[^/]*$/.exec(wanted)![0]);
    return unalias(aliased) === wanted ? aliased : wanted;
  }

  /** Whether a module of the project, such as `deps.ts`, exports the library's `name`. */
  private passesOn(file: SourceFile, library: Library, name: string): boolean {
    const { workspace } = this.setting;
    const value = new Tracer(workspace).member({ kind: 'module', file }, name);
    if (value?.kind !== 'external' || value.path.at(-1) !== name) return false;
    // `export *` from one of Deno's small modules does not bring its siblings along.
    const real = workspace.host.unalias?.(value.module, file.path) ?? value.module;
    return this.inLibrary(library, name, real, file) === real;
  }
}
