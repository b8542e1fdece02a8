// What stands in the way of a conversion: the call's place, or code that looks at its failure.
import { Refusal } from '../../../model/reasons';
import type { Meaning } from '../meaning/meaning';
import type { SourceFile } from '../syntax/source-file';
import {
  argumentsOf,
  contains,
  decoratorsOf,
  statementOf,
  withItemOf,
  withParentheses,
  type Node,
} from '../syntax/tree';

/** Code that runs under something which catches a failed assertion. */
interface Watched {
  region: Node;
  /** Whether the error's text may matter, and not just its class. */
  readsError: boolean;
}

export function refusalOfValue(file: SourceFile, { parent }: Node): Refusal {
  const isSetting =
    parent!.type === 'attribute' &&
    /^(__self__|im_self|im_class)$/.test(file.textOf(parent!.children[1]!));
  const nextStep = 'delete the line once no call is left, as it only configures nose';
  return new Refusal('passed-as-value', isSetting ? { nextStep } : {});
}

function refusalOfPlace(call: Node, meaning: Meaning): Refusal | undefined {
  const { parent } = withParentheses(call);
  if (parent!.type === 'expression_statement') return undefined;
  if ('manager' in meaning && withItemOf(call)) return undefined;
  if (parent!.type === 'lambda')
    return new Refusal('needs-statement', { nextStep: 'turn the lambda into a function' });
  const isDiscarded =
    statementOf(call).children[0] === parent && /_comprehension$/.test(parent!.type);
  return new Refusal(isDiscarded ? 'needs-statement' : 'result-used');
}

const blockOf = (node: Node): Node => node.children.find(({ type }) => type === 'block')!;

export class Obstacles {
  #watched?: Watched[];

  constructor(private readonly file: SourceFile) {}

  find(call: Node, meaning: Meaning): Refusal | undefined {
    const refusal = refusalOfPlace(call, meaning);
    if (refusal) return refusal;
    // What pytest's managers raise is not an AssertionError, nor even an Exception.
    const changesClass = 'manager' in meaning;
    const isWatched = this.watched.some(
      ({ region, readsError }) => (readsError || changesClass) && contains(region, call),
    );
    return isWatched || (changesClass && this.isUnderHandler(call, meaning.manager))
      ? new Refusal('failure-inspected')
      : undefined;
  }

  /** `pytest.warns` also fails when an exception passes through it, where nose's lets it go by. */
  private isUnderHandler(call: Node, manager: string): boolean {
    const { file } = this;
    const scope = file.scopes.at(call).node;
    for (let node = call; node.parent && node !== scope; node = node.parent) {
      const { parent } = node;
      if (parent.type === 'try_statement' && node.field === 'body') {
        const handlers = parent.children.filter(({ type }) => type === 'except_clause');
        const takes = (handler: Node): boolean =>
          manager === 'warns' ||
          (/^except[\s(]+Exception\b/.test(file.textOf(handler)) &&
            blockOf(handler).children.at(-1)!.type !== 'raise_statement');
        if (handlers.some(takes)) return true;
      }
      if (manager !== 'warns' || parent.type !== 'with_statement') continue;
      const outer = parent.children[0]!.children.filter(({ end }) => end <= call.start);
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
    // A function that watched code names is watched too.
    const functions = watched.length ? this.functions() : [];
    for (const { region, readsError } of watched)
      for (const { name, body } of functions) {
        const uses = [...(references.get(name) ?? []), ...(attributes.get(name) ?? [])];
        const isKnown = watched.some(
          (one) => one.region === body && (one.readsError || !readsError),
        );
        if (!isKnown && uses.some((use) => contains(region, use)))
          watched.push({ region: body, readsError });
      }
    return (this.#watched = watched);
  }

  private functions(): { name: string; body: Node }[] {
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
      const readsError = node.type === 'as_pattern' || parent.children.length > 2;
      return [
        {
          region: parent.parent!.child('body')!,
          readsError: readsError && this.readsCaught(parent),
        },
      ];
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

  private readsCaught(handler: Node): boolean {
    const { file } = this;
    const target = handler.children[0]!.child('alias') ?? handler.children[1]!;
    const uses = file.scopes.references.get(file.textOf(target)) ?? [];
    return uses.some((use) => contains(handler, use));
  }
}
