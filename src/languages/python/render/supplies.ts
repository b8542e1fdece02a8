// The names that new code uses: built-ins, modules, added functions and variables.
import { cached } from '../../../model/collections';
import { Refusal } from '../../../model/reasons';
import { isBuiltin } from '../dialects/names';
import type { Header, ModuleUse } from '../imports/header';
import type { Names } from '../resolve/names';
import { FUNCTIONS } from '../runtime/functions';
import type { SourceFile } from '../syntax/source-file';
import { contains, type Node } from '../syntax/tree';

/** What the top of the file must have for one conversion. */
export interface Needs {
  modules: ModuleUse[];
  functions: { key: string; text: string; at: Node }[];
}

export const noNeeds = (): Needs => ({ modules: [], functions: [] });

const NAME = /(?<![\w.])[A-Za-z_]\w*(?![\w=])/g;
const MODULES = new Set(['re', 'pytest', 'collections']);

const shadowed = (name: string): Refusal =>
  new Refusal('shadowed', { detail: name, nextStep: `rename the file's own ${name}` });

const withoutBlanks = (text: string): string => text.replace(/\s+/g, '');

export class Supplies {
  private readonly functions = new Map<string, { name: string; text?: string } | Refusal>();

  constructor(
    private readonly file: SourceFile,
    private readonly names: Names,
    private readonly header: Header,
  ) {}

  /** Our text with the names that it has at this place. What it needs is added to `needs`. */
  spell(text: string, at: Node, needs: Needs): string | Refusal {
    let refusal: Refusal | undefined;
    const spelled = text.replace(NAME, (word) => {
      const name = this.nameOf(word, at, needs);
      if (typeof name === 'string') return name;
      refusal = name;
      return word;
    });
    return refusal ?? spelled;
  }

  /** Whether the file has this function from an earlier run. */
  has(key: string): boolean {
    if (!this.file.text.includes(key)) return false;
    const known = this.functionFor(key);
    return !(known instanceof Refusal) && known.text === undefined;
  }

  /** A name for a new variable, which nothing in its scope reads or binds. */
  variable(wanted: string, at: Node): string {
    const { scopes } = this.file;
    const scope = scopes.at(at);
    const isTaken = (name: string): boolean =>
      scope.bindings.has(name) ||
      scope.declared.has(name) ||
      (scopes.references.get(name) ?? []).some((node) => contains(scope.node, node));
    let name = wanted;
    for (let number = 2; isTaken(name); number++) name = `${wanted}${number}`;
    return name;
  }

  private nameOf(word: string, at: Node, needs: Needs): string | Refusal {
    if (MODULES.has(word)) {
      needs.modules.push({ module: word, at });
      return this.header.nameFor(word, at) ?? shadowed(word);
    }
    if (!Object.hasOwn(FUNCTIONS, word)) return this.isHidden(word, at) ? shadowed(word) : word;
    const known = this.functionFor(word);
    if (known instanceof Refusal) return known;
    const { name, text } = known;
    if (this.file.scopes.at(at).ownerOf(name).parent) return shadowed(name);
    if (text === undefined) return name;
    needs.functions.push({ key: word, text, at });
    for (const module of FUNCTIONS[word]!.modules ?? [])
      needs.modules.push({ module, at, isGlobal: true });
    return name;
  }

  private isHidden(word: string, at: Node): boolean {
    if (!isBuiltin(word)) return false;
    // A local variable hides the built-in before it is assigned, too.
    if (this.file.scopes.at(at).ownerOf(word).kind === 'function') return true;
    return this.names.valuesAt(this.file, word, at).some((value) => !isTheBuiltin(value, word));
  }

  private functionFor(key: string): { name: string; text?: string } | Refusal {
    return cached(this.functions, key, () => {
      const { file, names } = this;
      const { module, references } = file.scopes;
      const { text, modules = [] } = FUNCTIONS[key]!;
      const valuesOf = (name: string): ReturnType<Names['valuesAtEnd']> =>
        names.valuesAtEnd(file, name);
      const hidden = [...text.matchAll(NAME)].find(([word]) =>
        modules.includes(word)
          ? valuesOf(word).some((value) => value.kind !== 'external' || value.name !== word)
          : isBuiltin(word) && valuesOf(word).some((value) => !isTheBuiltin(value, word)),
      );
      if (hidden) return shadowed(hidden[0]);
      for (let name = key; ; name = `_${name}`) {
        const named = text.replace(key, name);
        const [own, other] = module.bindings.get(name) ?? [];
        if (own && !other && withoutBlanks(file.textOf(own.node)) === withoutBlanks(named))
          return { name };
        if (!own && !references.has(name) && !valuesOf(name).length) return { name, text: named };
        // Inside a class, Python would mangle a name with two underscores.
        if (name !== key) return shadowed(name);
      }
    });
  }
}

const isTheBuiltin = (value: { kind: string; name?: string }, word: string): boolean =>
  value.name === `builtins.${word}`;
