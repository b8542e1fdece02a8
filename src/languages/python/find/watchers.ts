// Code that catches a failed assertion, and looks at more than a rewrite keeps.
import type { Meaning } from '../meaning/meaning';
import { mentions } from '../resolve/import-lines';
import type { Modules } from '../resolve/modules';
import type { SourceFile } from '../syntax/source-file';
import {
  argumentsOf,
  contains,
  decoratorsOf,
  statementOf,
  withItemOf,
  type Node,
} from '../syntax/tree';

/** Code that runs under something which catches a failed assertion. */
interface Watched {
  region: Node;
  /** Whether the error's text may matter, and not just its class. */
  readsError: boolean;
}

interface NamedBody {
  name: string;
  body: Node;
}

/** A statement that decides something by what it reads. */
const TESTS = /^(if\b|[\w.]*(assert|ok_|eq_))/;

const blockOf = (node: Node): Node => node.children.find(({ type }) => type === 'block')!;

export class Watchers {
  #watched?: Watched[];

  /** Without `modules`, what other files watch is not looked for. */
  constructor(
    private readonly file: SourceFile,
    private readonly modules?: Modules,
  ) {}

  /** Whether some code would tell the call's new failure from the old. */
  inspect(call: Node, meaning: Meaning): boolean {
    // What pytest's managers raise is not an AssertionError, nor even an Exception.
    const changesClass = 'manager' in meaning;
    const isWatched = this.watched.some(
      ({ region, readsError }) => (readsError || changesClass) && contains(region, call),
    );
    return isWatched || this.isUnderHandler(call, meaning);
  }

  /** The same, for a handler of errors of any kind. */
  private isUnderHandler(call: Node, meaning: Meaning): boolean {
    const { file } = this;
    const manager = 'manager' in meaning ? meaning.manager : undefined;
    const tellsApart = (handler: Node): boolean => {
      if (handler.type !== 'except_clause') return false;
      // `pytest.warns` fails when an exception passes through it, where nose's lets it go by.
      if (manager === 'warns') return true;
      if (!/^except[\s(]+Exception\b/.test(file.textOf(handler))) return false;
      return manager
        ? blockOf(handler).children.at(-1)!.type !== 'raise_statement'
        : this.usesOfCaught(handler).some((use) => TESTS.test(file.textOf(statementOf(use))));
    };
    for (let node = call; node.parent && node.type !== 'function_definition'; node = node.parent) {
      const { type, children } = node.parent;
      if (type === 'try_statement' && node.field === 'body' && children.some(tellsApart))
        return true;
      if (manager !== 'warns' || type !== 'with_statement') continue;
      const outer = children[0]!.children.filter(({ end }) => end <= call.start);
      if (outer.some((item) => /^[\w.]*raises/i.test(file.textOf(item)))) return true;
    }
    return false;
  }

  private get watched(): Watched[] {
    if (this.#watched) return this.#watched;
    const { references, attributes } = this.file.scopes;
    const watched = [
      ...(references.get('AssertionError') ?? []),
      ...(attributes.get('failureException') ?? []),
    ].flatMap((node) => this.watchedBy(node));
    const functions = this.functions();
    watched.push(...this.watchedByImporters(functions));
    // A function that watched code names is watched too.
    for (const { region, readsError } of watched)
      for (const { name, body } of functions) {
        const isKnown = watched.some(
          (one) => one.region === body && (one.readsError || !readsError),
        );
        if (!isKnown && this.isNamedIn(region, name)) watched.push({ region: body, readsError });
      }
    return (this.#watched = watched);
  }

  private isNamedIn(region: Node, name: string): boolean {
    const { references, attributes } = this.file.scopes;
    return [references, attributes].some((uses) =>
      uses.get(name)?.some((use) => contains(region, use)),
    );
  }

  /** A helper's own tests are often in another file. */
  private watchedByImporters(functions: NamedBody[]): Watched[] {
    const { file, modules } = this;
    const helpers = functions.filter(({ name }) => !/^(test|__)/.test(name));
    if (!modules || !helpers.length) return [];
    return modules.usersOf(file.path).flatMap((path) => {
      const text = modules.textAt(path) ?? '';
      if (!/AssertionError|failureException/.test(text)) return [];
      const named = helpers.filter(({ name }) => mentions(text, name));
      const importer = named.length ? modules.fileAt(path) : undefined;
      if (!importer) return [];
      const other = new Watchers(importer);
      return other.watched.flatMap(({ region, readsError }) =>
        named
          .filter(({ name }) => other.isNamedIn(region, name))
          .map(({ body }) => ({ region: body, readsError })),
      );
    });
  }

  private functions(): NamedBody[] {
    return this.file.scopes.all.flatMap(({ kind, node }) =>
      kind === 'function'
        ? { name: this.file.textOf(node.child('name')!), body: blockOf(node) }
        : [],
    );
  }

  private watchedBy(error: Node): Watched[] {
    const { file } = this;
    let node = error;
    while (/^(tuple|parenthesized_expression|as_pattern)$/.test(node.parent!.type))
      node = node.parent!;
    const parent = node.parent!;
    if (parent.type === 'except_clause') {
      const readsError = this.usesOfCaught(parent).length > 0;
      return [{ region: parent.parent!.child('body')!, readsError }];
    }
    const call = parent.type === 'argument_list' ? parent.parent! : undefined;
    const callee = call?.child('function');
    if (!call || !callee || !/raises/i.test(file.textOf(callee))) return [];
    const hasPattern =
      /regex|message/i.test(file.textOf(callee)) ||
      argumentsOf(call).some((one) => /^match\s*=/.test(file.textOf(one)));
    const item = withItemOf(call);
    if (item) {
      const readsError = hasPattern || item.child('value')!.type === 'as_pattern';
      return [{ region: blockOf(statementOf(item)), readsError }];
    }
    const decorated = call.parent!.parent!.child('definition');
    if (decorated && decoratorsOf(decorated).includes(call))
      return [{ region: blockOf(decorated), readsError: false }];
    return argumentsOf(call)
      .slice(1)
      .map((region) => ({ region, readsError: hasPattern }));
  }

  private usesOfCaught(handler: Node): Node[] {
    const { file } = this;
    const [first, second, third] = handler.children;
    // Python 2 has a comma for `as`.
    const target = first!.child('alias') ?? (third && second);
    const uses = target && file.scopes.references.get(file.textOf(target));
    return uses?.filter((use) => contains(handler, use)) ?? [];
  }
}
