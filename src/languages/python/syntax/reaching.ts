// Which bindings of a name can be the current one where it is read.
import { cached } from '../../../model/collections';
import type { Binding, Scope } from './scopes';
import type { SourceFile } from './source-file';
import { contains, statementOf, topStatementOf, type Node } from './tree';

export interface Candidate {
  binding: Binding;
  /** Whether it has surely been made by then, which hides the candidates after it. */
  isSure: boolean;
}

const latestFirst = (scope: Scope, name: string): Binding[] =>
  [...(scope.bindings.get(name) ?? []), ...(scope.bindings.get('*') ?? [])].sort(
    (a, b) => b.node.start - a.node.start,
  );

/** The `with` that binds the name has its own body as well as what follows. */
function isSureAt({ node, kind }: Binding, use: Node | undefined): boolean {
  if (kind === 'parameter') return true;
  const statement = statementOf(node);
  if (node.parent!.type === 'named_expression' || node.closest('case_pattern')) return false;
  if (statement.type === 'for_statement' || statement.type === 'try_statement') {
    const body = node.closest('except_clause', 'for_statement')!.children.find(isBlock)!;
    return use !== undefined && contains(body, use);
  }
  let body = statement.parent!;
  while (body.parent?.type === 'with_statement') body = body.parent.parent!;
  return use ? contains(body, use) : !body.parent || body.parent.type === 'class_definition';
}

const isBlock = (node: Node): boolean => node.type === 'block';

/** Where the binding takes effect: after its value, and before the body of a `for` or `with`. */
function madeAt({ node, kind }: Binding): number {
  if (kind === 'parameter' || node.closest('for_in_clause')) return 0;
  if (node.parent!.type === 'named_expression') return node.parent!.end;
  if (kind === 'function' || kind === 'class' || node.closest('with_item', 'case_pattern'))
    return node.end;
  const statement = statementOf(node);
  if (statement.type === 'try_statement') return node.end;
  return statement.children.find(isBlock)?.start ?? statement.end;
}

function outermostLoop(use: Node, scope: Scope): Node | undefined {
  let loop: Node | undefined;
  for (let node = use.parent; node && node !== scope.node; node = node.parent)
    if (node.type === 'for_statement' || node.type === 'while_statement') loop = node;
  return loop;
}

/** Bindings that other scopes make, through `global` or `nonlocal`, can come at any time. */
const fromOutside = (all: Binding[], scope: Scope): Candidate[] =>
  all.filter(({ madeIn }) => madeIn !== scope).map((binding) => ({ binding, isSure: false }));

function inFlow(all: Binding[], scope: Scope, use: Node): Candidate[] {
  const loop = outermostLoop(use, scope);
  const own = all.filter(({ madeIn }) => madeIn === scope);
  const earlier: Candidate[] = [];
  for (const binding of own) {
    if (binding.node.start > use.start && scope.kind !== 'comprehension') continue;
    if (madeAt(binding) > use.start) continue;
    earlier.push({ binding, isSure: isSureAt(binding, use) });
    // Callers that ask about a name pass over star imports, so only the name's own binding ends the search.
    if (earlier.at(-1)!.isSure && binding.name !== '*') break;
  }
  const renewed = earlier.find(({ isSure }) => isSure)?.binding.node;
  const later = own
    .filter((binding) => loop && contains(loop, binding.node) && madeAt(binding) > use.start)
    .filter(({ node }) => !renewed || contains(outermostLoopWithout(use, renewed) ?? use, node))
    .map((binding) => ({ binding, isSure: false }));
  return [...fromOutside(all, scope), ...later, ...earlier];
}

/** The widest loop that can come round to the use without making this binding again. */
function outermostLoopWithout(use: Node, binding: Node): Node | undefined {
  let loop: Node | undefined;
  for (let node = use.parent; node && !contains(node, binding); node = node.parent)
    if (node.type === 'for_statement' || node.type === 'while_statement') loop = node;
  return loop;
}

/** For a name of a module or class, once its body has run. */
export function candidatesAtEnd(scope: Scope, name: string, firstRunAt = Infinity): Candidate[] {
  const all = latestFirst(scope, name);
  const own = all
    .filter(({ madeIn }) => madeIn === scope)
    .map((binding) => ({
      binding,
      isSure: binding.node.start < firstRunAt && isSureAt(binding, undefined),
    }));
  return [...fromOutside(all, scope), ...own];
}

/** The earliest place from which the module's own code may call the function around the use. */
function firstRunOf(file: SourceFile, use: Node): number {
  const top = topStatementOf(use);
  const name = (top.child('definition') ?? top).child('name');
  if (!name) return top.start;
  const { references, module } = file.scopes;
  const isUsed = references.has(file.textOf(name));
  if (!isUsed) return Infinity;
  const runs = (node: Node): boolean =>
    node.start >= top.end && !/_definition$|import/.test(node.type);
  return module.node.children.find(runs)?.start ?? Infinity;
}

function runsInPlace(from: Scope, owner: Scope): boolean {
  if (from === owner) return true;
  return (
    (from.kind === 'class' || from.kind === 'comprehension') && runsInPlace(from.parent!, owner)
  );
}

/** Latest first, with the star imports that may bind the name. With no sure one, it may be a built-in. */
export function candidatesAt(file: SourceFile, name: string, use: Node): Candidate[] {
  const from = file.scopes.at(use);
  const candidates: Candidate[] = [];
  const named = from.ownerOf(name);
  // Python 2 allows a star import in a function.
  for (let scope = from; scope !== named; scope = scope.parent!)
    if (scope.bindings.has('*')) candidates.push(...inFlow(scope.bindings.get('*')!, scope, use));
  // A class body falls back on the module until it has bound the name itself.
  for (const owner of named.kind === 'class' ? [named, named.module] : [named]) {
    const all = latestFirst(owner, name);
    if (!all.length) continue;
    if (runsInPlace(from, owner)) candidates.push(...inFlow(all, owner, use));
    else if (owner.parent) candidates.push(...all.map((binding) => ({ binding, isSure: false })));
    else candidates.push(...candidatesAtEnd(owner, name, all[1] && firstRunOf(file, use)));
  }
  return candidates;
}

/** The bindings that the identifier can stand for, star imports aside. */
export const bindingsOf = (file: SourceFile, identifier: Node): readonly Binding[] =>
  cached(file.cacheOf<Binding[]>(bindingsOf), identifier, () => {
    const named = candidatesAt(file, file.textOf(identifier), identifier).filter(
      ({ binding }) => binding.name !== '*',
    );
    const last = named.findIndex(({ isSure }) => isSure);
    return named.slice(0, last < 0 ? undefined : last + 1).map(({ binding }) => binding);
  });
