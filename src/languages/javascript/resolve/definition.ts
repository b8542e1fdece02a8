// Reads a helper's body into the condition under which it returns instead of throwing.
import type * as t from '@babel/types';
import { Refusal } from '../../../model/reasons';
import {
  conditionMeaning,
  delegatedMeaning,
  mentions,
  type Parameter,
  type Signature,
} from '../dialects/derived';
import {
  Unreadable,
  and,
  choice,
  identifier,
  isTruth,
  substitute,
  truth,
} from '../meaning/condition';
import type { Meaning } from '../meaning/meaning';
import { varied } from '../meaning/table';
import type { ValueOf } from '../meaning/values';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { isCall, isNamed, parentOf, unwrap, type Call } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { ExpressionReader } from './expressions';
import { isNamesake } from './namesake';
import {
  assignedBy,
  isConsoleCall,
  isHarmless,
  isOwnReturn,
  isPureBuiltInCall,
  writesOutside,
} from './purity';

/** How a definition learns about the other functions that it calls. */
export interface Surroundings {
  valueOf: ValueOf;
  meaningOf(file: SourceFile, callee: t.Node): Meaning | undefined;
}

const MAX_STEPS = 400;
const MESSAGE_NAME =
  /m(e)?s(sa)?g|desc|label|name|why|reason|text|title|note|comment|hint|context|info|what|^_?m$/i;
class DefinitionReader {
  private steps = 0;
  private returnsValue = false;
  /** A call whose meaning is more than a condition, which must then be the helper's only check. */
  private delegation?: { call: Call; meaning: Meaning };
  private readonly params: t.Node[];
  private readonly expressions: ExpressionReader;

  constructor(
    private readonly file: SourceFile,
    private readonly helper: t.Function,
    private readonly name: string,
    private readonly surroundings: Surroundings,
  ) {
    this.params = helper.params.filter((param) => !isNamed(param, 'this'));
    this.expressions = new ExpressionReader(file, helper, surroundings.valueOf);
  }

  /** Nothing when the helper never throws. */
  read(): Meaning | undefined {
    const { helper } = this;
    if (helper.async || helper.generator) throw new Unreadable();
    const { body } = helper;
    const condition =
      body.type === 'BlockStatement' ? this.passes(body.body, true) : this.result(body, true);
    const meaning = this.delegation
      ? this.delegate(condition)
      : isTruth(condition, true)
        ? undefined
        : this.conditional(condition);
    return meaning && this.returnsValue && !meaning.returns
      ? varied(meaning, { returns: 'value' })
      : meaning;
  }

  private conditional(condition: t.Expression): Meaning {
    return conditionMeaning(this.signature(this.parameters(), [condition]), condition);
  }

  private delegate(otherChecks: t.Expression): Meaning {
    if (!isTruth(otherChecks, true)) throw new Unreadable();
    const { call, meaning } = this.delegation!;
    const last = call.arguments.at(-1);
    const forwardsRest = last?.type === 'SpreadElement' && this.isRest(last.argument);
    if (forwardsRest && call.arguments.length === 1 && this.params.length === 1) return meaning;
    if (meaning.returns === 'promise' || (forwardsRest && meaning.messageAt === undefined))
      throw new Unreadable();
    const params = this.parameters();
    const args = call.arguments
      .slice(0, forwardsRest ? -1 : undefined)
      .map((argument, index) =>
        this.isMessageOf(meaning, argument, index) ? undefined : this.expressions.read(argument),
      );
    let messageAt: number | undefined;
    for (let index = args.length; forwardsRest && index < meaning.params.length; index++) {
      if (index === meaning.messageAt) messageAt = params.length;
      const isOptional = index > 1 && meaning.params[index] === 'tolerance';
      params.push({
        name: `rest${index}`,
        fallback: isOptional ? identifier('undefined') : undefined,
      });
      args.push(index === meaning.messageAt ? undefined : identifier(`rest${index}`));
    }
    const signature = this.signature(
      params,
      args.filter((argument) => argument !== undefined),
    );
    const delegated = delegatedMeaning(
      { ...signature, messageAt: messageAt ?? signature.messageAt },
      meaning,
      args,
    );
    return this.returnsValue ? varied(delegated, { returns: 'value' }) : delegated;
  }

  private isRest(node: t.Node): boolean {
    const binding = bindingOf(node);
    return (
      binding?.declaration === this.helper &&
      parentOf(binding.id)?.type === 'RestElement' &&
      binding.references.length === 1
    );
  }

  /** Node's `assert` also ignores whatever follows the message. */
  private isMessageOf(meaning: Meaning, argument: t.Node, index: number): boolean {
    if (
      index !== meaning.messageAt &&
      (index < meaning.params.length || meaning.messageAt === undefined)
    )
      return false;
    if (argument.type === 'SpreadElement' || !this.isHarmless(argument)) throw new Unreadable();
    return true;
  }

  private parameters(): Parameter[] {
    return this.params.flatMap((param): Parameter | Parameter[] => {
      if (param.type === 'RestElement') return [];
      const target = param.type === 'AssignmentPattern' ? param.left : param;
      if (target.type !== 'Identifier' || /^\$(\d|\$)/.test(target.name)) throw new Unreadable();
      return {
        name: target.name,
        fallback:
          param.type === 'AssignmentPattern' ? this.expressions.read(param.right) : undefined,
      };
    });
  }

  /** The message is the parameter that the check does not use. */
  private signature(params: Parameter[], checked: t.Expression[]): Signature {
    const unchecked = params.filter(
      ({ name }) => !checked.some((expression) => mentions(expression, name)),
    );
    const message =
      unchecked.length === 1 ? unchecked[0] : unchecked.find(({ name }) => MESSAGE_NAME.test(name));
    const rest = this.params.at(-1)?.type === 'RestElement';
    const lastUsed = params.findLastIndex((param) => !unchecked.includes(param));
    if (unchecked.some((param) => param !== message && params.indexOf(param) < lastUsed))
      throw new Unreadable();
    return {
      name: this.name,
      params,
      messageAt: message
        ? params.indexOf(message)
        : rest && !unchecked.length
          ? params.length
          : undefined,
    };
  }

  /** `isTop` holds while every statement so far runs on every call. */
  private passes(statements: t.Statement[], isTop: boolean): t.Expression {
    if (++this.steps > MAX_STEPS) throw new Unreadable();
    if (this.onlyFails(statements)) return truth(false);
    const [statement, ...rest] = statements;
    if (!statement) return truth(true);
    if (this.isHarmless(statement)) return this.passes(rest, isTop);
    switch (statement.type) {
      case 'BlockStatement':
        return this.passes([...statement.body, ...rest], isTop);
      case 'ReturnStatement':
        return statement.argument ? this.result(statement.argument, isTop) : truth(true);
      case 'IfStatement':
        return this.branches(statement, rest);
      case 'ExpressionStatement':
        return and(this.check(statement.expression, isTop), this.passes(rest, isTop));
      default:
        throw new Unreadable();
    }
  }

  private branches(
    { test, consequent, alternate }: t.IfStatement,
    rest: t.Statement[],
  ): t.Expression {
    const condition = this.expressions.read(test);
    const whenTrue = this.passes([consequent, ...rest], false);
    const whenFalse = this.passes(alternate ? [alternate, ...rest] : rest, false);
    return choice(condition, whenTrue, whenFalse);
  }

  private result(expression: t.Expression, isTop: boolean): t.Expression {
    if (this.isHarmless(expression)) {
      this.returnsValue ||= !isNamed(expression, 'undefined');
      return truth(true);
    }
    const call = unwrap(expression);
    this.returnsValue ||=
      !isCall(call) || this.surroundings.meaningOf(this.file, call.callee)?.returns !== undefined;
    return this.check(expression, isTop);
  }

  private check(expression: t.Node, isTop: boolean): t.Expression {
    const node = unwrap(expression);
    if (node.type === 'LogicalExpression' && node.operator !== '??') {
      const [test, inner] = [this.expressions.read(node.left), this.check(node.right, false)];
      return node.operator === '||'
        ? choice(test, truth(true), inner)
        : choice(test, inner, truth(true));
    }
    const meaning =
      node.type === 'CallExpression'
        ? this.surroundings.meaningOf(this.file, node.callee)
        : undefined;
    if (!meaning) throw new Unreadable();
    const call = node as t.CallExpression;
    if (meaning.condition && !call.arguments.some(({ type }) => type === 'SpreadElement')) {
      const values = new Map(
        meaning.params.map((name): [string, t.Expression] => [name, identifier('undefined')]),
      );
      call.arguments.forEach((argument, index) => {
        // On a path that always fails, anything may go into the message.
        if (isTruth(meaning.condition!, false) || this.isMessageOf(meaning, argument, index))
          return;
        values.set(meaning.params[index]!, this.expressions.read(argument));
      });
      return substitute(meaning.condition, values);
    }
    if (!isTop || this.delegation) throw new Unreadable();
    this.delegation = { call, meaning };
    return truth(true);
  }

  /** On the way to a certain `throw`, logging and any way of building the message are fine. */
  private onlyFails(statements: t.Statement[]): boolean {
    const end = statements.findIndex(({ type }) => type === 'ThrowStatement');
    const actsOtherwise = (node: t.Node): boolean =>
      isOwnReturn(node, this.helper) ||
      (node.type === 'ExpressionStatement' &&
        !assignedBy(node.expression) &&
        !isConsoleCall(node.expression));
    return (
      end !== -1 &&
      statements
        .slice(0, end + 1)
        .every(
          (statement) =>
            !writesOutside(statement, this.helper) && !someNode(statement, actsOtherwise),
        )
    );
  }

  private isHarmless(code: t.Node): boolean {
    return isHarmless(code, this.file, this.helper, this.surroundings.valueOf);
  }
}

/** The helper's meaning, the reason to leave its calls, or nothing when it is no assertion at all. */
export function readDefinition(
  file: SourceFile,
  helper: t.Function,
  name: string,
  surroundings: Surroundings,
): Meaning | Refusal | undefined {
  const definition = file.locate(helper);
  let isUnderstood = true;
  try {
    const meaning = new DefinitionReader(file, helper, name, surroundings).read();
    if (meaning) return meaning;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    isUnderstood = false;
  }
  if (isNamesake(helper, name)) return undefined;
  const mayThrow = (node: t.Node): boolean =>
    node.type === 'ThrowStatement' ||
    (isCall(node) &&
      !isPureBuiltInCall(node) &&
      !isConsoleCall(node) &&
      !/\.push$/.test(file.slice(node.callee)));
  return new Refusal(
    isUnderstood || !someNode(helper.body, mayThrow) ? 'never-throws' : 'not-understood',
    { definition },
  );
}
