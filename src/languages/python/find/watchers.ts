// Code that catches a failed assertion, and looks at more than a rewrite keeps.
import { cached } from '../../../model/collections';
import type { Meaning } from '../meaning/meaning';
import { mentions } from '../resolve/import-lines';
import type { Modules } from '../resolve/modules';
import type { SourceFile } from '../syntax/source-file';
import {
  argumentsOf,
  contains,
  decoratorsOf,
  statementOf,
  walk,
  withItemOf,
  type Node,
} from '../syntax/tree';

/** Code that runs under something which catches a failed assertion. */
interface Watched {
  region: Node;
  /** Whether the error's text may matter, and not just its class. */
  readsError: boolean;
}

/** The bodies of a file's functions, by name. */
type Bodies = Map<string, Node[]>;

/** A statement that decides something by what it reads. */
const TESTS = /^(if\b|[\w.]*(assert|ok_|eq_))/;

const blockOf = (node: Node): Node => node.children.find(({ type }) => type === 'block')!;

export class Watchers {
  #watched?: Map<Node, boolean>;

  /** Without `modules`, what other files watch is not looked for. */
  constructor(
    private readonly file: SourceFile,
    private readonly modules?: Modules,
  ) {}

  /** Whether some code would tell the call's new failure from the old. */
  inspect(call: Node, meaning: Meaning): boolean {
    // What pytest's managers raise is not an AssertionError, nor even an Exception.
    const changesClass = 'manager' in meaning;
    for (let node: Node | undefined = call; node; node = node.parent) {
      const readsError = this.watched.get(node);
      if (readsError || (readsError === false && changesClass)) return true;
    }
    return this.isUnderHandler(call, meaning);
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

  /** From each watched region to whether the error's text may matter there. */
  private get watched(): Map<Node, boolean> {
    if (this.#watched) return this.#watched;
    const { references, attributes } = this.file.scopes;
    const bodies = this.bodies();
    const pending = [
      ...(references.get('AssertionError') ?? []),
      ...(attributes.get('failureException') ?? []),
    ]
      .flatMap((node) => this.watchedBy(node))
      .concat(this.watchedByImporters(bodies));
    const watched = new Map<Node, boolean>();
    for (const { region, readsError } of pending) {
      if (watched.get(region) || watched.get(region) === readsError) continue;
      watched.set(region, readsError);
      // A function that watched code names is watched too.
      for (const body of this.namedIn(region, bodies)) pending.push({ region: body, readsError });
    }
    return (this.#watched = watched);
  }

  private namedIn(region: Node, bodies: Bodies): Node[] {
    const names = new Set<string>();
    walk(region, (node) => {
      if (node.type === 'identifier' && node.field !== 'name') names.add(this.file.textOf(node));
    });
    return [...names].flatMap((name) => bodies.get(name) ?? []);
  }

  /** A helper's own tests are often in another file. */
  private watchedByImporters(bodies: Bodies): Watched[] {
    const { file, modules } = this;
    const helpers: Bodies = new Map([...bodies].filter(([name]) => !/^(test|__)/.test(name)));
    if (!modules || !helpers.size) return [];
    return modules.usersOf(file.path).flatMap((path) => {
      const text = modules.textAt(path) ?? '';
      const mayWatch =
        /AssertionError|failureException/.test(text) &&
        [...helpers.keys()].some((name) => mentions(text, name));
      const importer = mayWatch && modules.fileAt(path);
      if (!importer) return [];
      const other = new Watchers(importer);
      return [...other.watched].flatMap(([region, readsError]) =>
        other.namedIn(region, helpers).map((body) => ({ region: body, readsError })),
      );
    });
  }

  private bodies(): Bodies {
    const { file } = this;
    const bodies: Bodies = new Map();
    for (const { kind, node } of file.scopes.all)
      if (kind === 'function')
        cached(bodies, file.textOf(node.child('name')!), () => []).push(blockOf(node));
    return bodies;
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
