// Code that can only end in a throw. It builds a message in any way it likes, and is not evaluated.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { Unreadable } from '../meaning/condition';
import type { Meaning } from '../meaning/meaning';
import { definingExpression, globalName } from '../operands/kinds';
import { bindingOf } from '../syntax/bindings';
import { forEachChild, someNode } from '../syntax/children';
import {
  ancestor,
  contains,
  dottedName,
  isCall,
  isFunction,
  isMember,
  keyName,
  parentOf,
  rootOf,
  stringValue,
  unwrap,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Definition, Surroundings } from './definition';
import type { Trace } from './path';

export const isExit = (name: string | undefined): boolean =>
  /^((process|Deno|std|phantom)\.exit|quit)$/.test(name ?? '');

export const neverPasses = ({ forms }: Meaning): boolean => forms.at(-1)?.write === 'false';

/** Whether its first argument must be truthy, or `true` itself. */
const wantsTruth = ({ forms, params: [first] }: Meaning): boolean =>
  forms.length > 0 && forms.every(({ write }) => write === first || write === `${first} === true`);

const LOOP = /^(For|ForIn|ForOf|While|DoWhile)Statement$/;
const MAX_CALL_DEPTH = 5;

const SKIPPING = /skip|pending|assumption|inconclusive|optionalfeature/i;

/** `throw new SkipTest()` or `context.skip()`, which a runner does not count as a failure. */
function skipsTest(node: t.Node): boolean {
  if (isCall(node)) return /(^|\.)(skip|pending)$/.test(dottedName(node.callee) ?? '');
  if (node.type !== 'ThrowStatement') return false;
  const thrown = definingExpression(node.argument);
  const names =
    thrown.type === 'ObjectExpression'
      ? thrown.properties.map((one) => (one.type === 'SpreadElement' ? '' : keyName(one)))
      : [stringValue(thrown) ?? dottedName('callee' in thrown ? thrown.callee : thrown)];
  return names.some((name = '') => !/\s/.test(name) && SKIPPING.test(name));
}

/** Every function that the code calls by name, and those that they call. */
export function reachedFrom(
  start: { file: SourceFile; node: t.Node },
  { valueOf }: Surroundings,
): Definition[] {
  const found = new Map<t.Node, Definition>();
  function visit({ file, node }: typeof start, depth: number): void {
    someNode(node, (inner) => {
      const callee =
        isCall(inner) && depth < MAX_CALL_DEPTH ? valueOf(file, inner.callee) : undefined;
      if (callee?.kind === 'function' && !found.has(callee.node)) {
        found.set(callee.node, callee);
        visit(callee, depth + 1);
      }
      return false;
    });
  }
  visit(start, 0);
  return [...found.values()];
}

export class Doom {
  private readonly verdicts = new WeakMap<t.Node, boolean>();
  private readonly traces = new WeakMap<t.Node, Trace[]>();

  constructor(private readonly surroundings: Surroundings) {}

  /** Where the run of statements starts that leads straight to a throw, and where it ends. */
  span(file: SourceFile, statements: readonly t.Statement[]): [number, number] | undefined {
    const end = statements.findIndex((statement) => this.throws(file, statement));
    if (end < 0) return undefined;
    const start = statements.slice(0, end).findLastIndex((one) => this.escapes(file, one, one));
    return [start + 1, end + 1];
  }

  throws(file: SourceFile, node: t.Node): boolean {
    if (!this.verdicts.has(node)) {
      // This is what a function that calls itself will find.
      this.verdicts.set(node, false);
      this.verdicts.set(node, this.judge(file, unwrap(node)));
    }
    return this.verdicts.get(node)!;
  }

  /** What is lost with this code besides a message: counts of failures, or an exit. */
  tracesOf(file: SourceFile, code: t.Node): Trace[] {
    return cached(this.traces, code, () =>
      [{ file, node: code }, ...reachedFrom({ file, node: code }, this.surroundings)].flatMap(
        (one) => this.ownTraces(one.file, one.node, one.node === code),
      ),
    );
  }

  private judge(file: SourceFile, node: t.Node): boolean {
    switch (node.type) {
      case 'ThrowStatement':
        return true;
      case 'BlockStatement':
        return this.span(file, node.body)?.[0] === 0;
      case 'IfStatement':
        return (
          !!node.alternate &&
          this.throws(file, node.consequent) &&
          this.throws(file, node.alternate)
        );
      case 'ExpressionStatement':
        return this.throws(file, node.expression);
      case 'ReturnStatement':
        return !!node.argument && this.throws(file, node.argument);
      case 'CallExpression':
        return this.callThrows(file, node);
      default:
        return false;
    }
  }

  private callThrows(file: SourceFile, { callee, arguments: args }: t.CallExpression): boolean {
    const meaning = this.surroundings.meaningOf(file, callee);
    if (meaning) {
      const isGivenFalse = args[0]?.type === 'BooleanLiteral' && !args[0].value;
      return neverPasses(meaning) || (isGivenFalse && wantsTruth(meaning));
    }
    const value = this.surroundings.valueOf(file, callee);
    if (value.kind !== 'function' || value.node.async || value.node.generator) return false;
    return !this.surroundings.isUnderTest?.(value.file) && this.throws(value.file, value.node.body);
  }

  /** Whether control can leave `root` other than by a throw or its end. */
  private escapes(file: SourceFile, node: t.Node, root: t.Node): boolean {
    if (isFunction(node)) return false;
    if (node.type === 'ReturnStatement')
      return !this.throws(file, node) || this.isInTry(node, root);
    if (node.type === 'BreakStatement' || node.type === 'ContinueStatement') {
      const target = ancestor(
        node,
        ({ type }) =>
          LOOP.test(type) || (type === 'SwitchStatement' && node.type === 'BreakStatement'),
      );
      return !!node.label || !target || !contains(root, target);
    }
    let found = false;
    if (!node.type.endsWith('Expression'))
      forEachChild(node, (child) => (found ||= this.escapes(file, child, root)));
    return found;
  }

  private isInTry(node: t.Node, root: t.Node): boolean {
    const guard = ancestor(node, ({ type }) => type === 'TryStatement');
    return guard !== undefined && contains(root, guard);
  }

  private ownTraces(file: SourceFile, code: t.Node, isInline: boolean): Trace[] {
    const home = (isInline && ancestor(code, isFunction)) || code;
    const isOutside = (target: t.Node): boolean => {
      const root = rootOf(target);
      if (root.type !== 'Identifier') return root.type === 'ThisExpression';
      const binding = bindingOf(root);
      return binding ? !contains(home, binding.id) : root.name !== 'Error';
    };
    const traces: Trace[] = [];
    someNode(code, (node) => {
      const target =
        node.type === 'AssignmentExpression'
          ? node.left
          : node.type === 'UpdateExpression'
            ? node.argument
            : undefined;
      if (target && isOutside(target)) traces.push({ kind: 'counts', words: file.slice(target) });
      if (skipsTest(node)) throw new Unreadable('it may skip the test instead of failing it');
      if (!isCall(node) || parentOf(node)!.type !== 'ExpressionStatement') return false;
      const callee = unwrap(node.callee);
      if (isExit(globalName(callee))) {
        if (!(node.arguments[0] as t.NumericLiteral | undefined)?.value)
          throw new Unreadable('an exit that may be a success');
        traces.push({ kind: 'exits', words: '' });
      }
      if (isMember(callee) && isRecording(keyName(callee)) && isOutside(callee))
        traces.push({ kind: 'counts', words: file.slice(callee) });
      const owner = bindingOf(rootOf(callee));
      const isFormatting = isMember(callee) && keyName(callee) === 'forEach';
      if (isInline && owner?.kind === 'parameter' && owner.declaration === home && !isFormatting)
        throw new Unreadable(`a call on \`${owner.name}\` before the throw`);
      return false;
    });
    return traces;
  }
}

/** The methods that add to a list or a set. */
export const isRecording = (method: string | undefined): boolean =>
  /^(push|unshift|add|set)$/.test(method ?? '');

const dooms = attached<Surroundings, Doom>();
export const doomOf = (surroundings: Surroundings): Doom =>
  cached(dooms, surroundings, () => new Doom(surroundings));
