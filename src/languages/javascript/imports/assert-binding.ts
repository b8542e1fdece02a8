// Which `assert` a converted call uses: one that the file has, or the one that it gets.
import { cached } from '../../../model/collections';
import { Refusal } from '../../../model/reasons';
import { DIALECTS, hasName } from '../dialects';
import { CHAI_MODULE } from '../dialects/chai';
import { NODE_MODULE } from '../dialects/node';
import { bindingsIn, lookup, type Binding } from '../syntax/bindings';
import { ancestor, contains, type Call } from '../syntax/nodes';
import { AssertSources, SPARE_NAMES, type AssertSource } from './assert-source';
import { hiddenBuiltIn } from './functions';
import type { Importer } from './importer';
import type { Libraries } from './libraries';
import { canonical, isTypeOnly, moduleOfDeclaration } from './loads';
import { isInitialisedAt, type Supply } from './names';
import { methodsOf, offers, rawAssertIn, typeChecksAsAssert, type RawAssert } from './raw-asserts';
import type { Setting } from './setting';

export type AssertChoice = Supply;

export class AssertBindings {
  /** Whether `assert.ok` is itself a legacy call here. */
  #convertsNode?: boolean;
  private readonly candidates: string[];
  private readonly existing = new Map<Binding, [RawAssert, Supply] | undefined>();
  private readonly sources: AssertSources;
  private readonly chosen = new Map<'first' | 'node', AssertSource | undefined>();

  constructor(
    private readonly setting: Setting,
    importer: Importer,
    libraries: Libraries,
  ) {
    const { file, options } = setting;
    this.sources = new AssertSources(setting, importer, libraries);
    const loaded = [...bindingsIn(file.program).values()].filter(({ declaration, name }) => {
      if (hasName(DIALECTS.nose, name)) return false;
      const module = moduleOfDeclaration(declaration);
      return (
        module !== undefined &&
        (NODE_MODULE.test(module) || CHAI_MODULE.test(module) || module === options.assertModule)
      );
    });
    // Spare names are reused last, so that converting call by call ends with the same names as at once.
    const usual = loaded.map(({ name }) => name).filter((name) => !SPARE_NAMES.includes(name));
    const spare = [...SPARE_NAMES.toReversed(), 'assert2'];
    const names = options.assertName ? [options.assertName] : [...usual, 'assert', ...spare];
    this.candidates = [...new Set(names)].filter((name) => file.names.has(name));
  }

  choose(call: Call, method: string | undefined, hasMessage: boolean): AssertChoice | Refusal {
    const { options, home } = this.setting;
    const atHand = this.atHand(call, method, hasMessage);
    if (atHand) return atHand;
    if (options.assertModule === 'none') return this.global(call, method);
    // With a plain `assert` at hand already, only Node's has anything to add.
    const isSecond = method !== undefined && this.atHand(call, undefined, hasMessage) !== undefined;
    const first =
      isSecond && !options.assertModule
        ? undefined
        : cached(this.chosen, 'first', () => this.sources.first());
    if (first && offers(first.methods, method)) {
      const { declaration } = first.supply;
      const hidden = declaration && hiddenBuiltIn(declaration, home.scope);
      return hidden ? new Refusal('shadowed', { detail: hidden }) : first.supply;
    }
    const node = options.assertModule
      ? undefined
      : cached(this.chosen, 'node', () => this.sources.ofNode());
    if (node && offers(node.methods, method)) return node.supply;
    return new Refusal('missing-method', {
      detail: method ?? `this script cannot import ${options.assertModule}`,
    });
  }

  private atHand(call: Call, method: string | undefined, hasMessage: boolean): Supply | undefined {
    const { file } = this.setting;
    for (const name of this.candidates) {
      const binding = lookup(name, call);
      const [raw, supply] = (binding && this.examine(binding)) ?? [];
      if (!raw || !offers(raw.methods, method) || !isInitialisedAt(file, binding!, call)) continue;
      const { definition } = raw;
      if (!definition) return supply;
      if (ancestor(call, (up) => up === definition)) continue;
      if (!file.isTypeScript || typeChecksAsAssert(definition, hasMessage)) return supply;
    }
    return this.inNamespace(call, method);
  }

  /** `import * as assert` gives Node's methods but no function, so a condition goes to `assert.ok`. */
  private inNamespace(call: Call, method: string | undefined): Supply | undefined {
    const { options, sites } = this.setting;
    for (const name of this.candidates) {
      const binding = lookup(name, call);
      if (binding?.declaration.type !== 'ImportNamespaceSpecifier' || isTypeOnly(binding)) continue;
      const module = moduleOfDeclaration(binding.declaration)!;
      const raw = { module, methods: methodsOf(module, []) };
      if (raw.methods === 'none' || !this.isFromChosenModule(raw)) continue;
      if (method && offers(raw.methods, method)) return { name };
      this.#convertsNode ??= sites.some(({ helper }) => helper.isNodeMethod);
      if (!method && !this.#convertsNode && !options.assertName) return { name: `${name}.ok` };
    }
    return undefined;
  }

  private examine(binding: Binding): [RawAssert, Supply] | undefined {
    return cached(this.existing, binding, () => {
      const raw = rawAssertIn(this.setting.file, binding, this.setting);
      return raw && this.isFromChosenModule(raw) ? [raw, { name: binding.name }] : undefined;
    });
  }

  private isFromChosenModule({ module = '', definition }: RawAssert): boolean {
    const { options, workspace, file } = this.setting;
    const { assertModule } = options;
    if (!assertModule || assertModule === 'none' || canonical(module) === canonical(assertModule))
      return true;
    return (
      definition !== undefined && workspace.host.resolve(assertModule, file.path) === file.path
    );
  }

  private global(call: Call, method: string | undefined): Supply | Refusal {
    if (method) return new Refusal('missing-method', { detail: method });
    const { options, file } = this.setting;
    const name = options.assertName ?? 'assert';
    // A script may define the very function that the user named.
    const binding = lookup(name, call);
    const isUsable =
      !binding || (binding.scope === file.program && !contains(binding.declaration, call));
    return isUsable ? { name } : new Refusal('shadowed', { detail: name });
  }
}
