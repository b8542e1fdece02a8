// `assert_raises` and `assert_warns` as pytest's, with nothing moved into the guard that could trip it.
import { Refusal } from '../../../model/reasons';
import {
  bindArguments,
  isKeyword,
  isSpread,
  valueOfArgument,
  wrongArguments,
} from '../meaning/arguments';
import type { Expectation } from '../meaning/meaning';
import { Precedence } from '../syntax/precedence';
import {
  argumentsOf,
  someNode,
  statementOf,
  withItemOf,
  withoutParentheses,
  type Node,
} from '../syntax/tree';
import { assertionOf, type Assertion } from './assertion';
import { renameCaught } from './caught';
import type { RenderContext, Rendering } from './context';
import { Guarded, isReference } from './guarded';
import { Layout } from './layout';
import { placeComments, shapeOf, sliceOf, type Piece, type Shape } from './shape';
import { noNeeds } from './supplies';
import { Variables } from './variables';

type Rewrites = Rendering['rewrites'];

export function renderExpectation(
  call: Node,
  meaning: Expectation,
  context: RenderContext,
): Rendering | Refusal {
  const given = argumentsOf(call);
  const { required, parameters, manager } = meaning;
  const isCall = given.length > required && !isKeyword(given[required]!);
  if (given.slice(0, required + 1).some(isSpread)) return renderSpread(call, meaning, context);
  const args = bindArguments(context.file, isCall ? given.slice(0, required) : given, {
    required,
    parameters: [...parameters, 'msg'],
  });
  if (args instanceof Refusal) return args;
  const needs = noNeeds();
  const callee = context.supplies.spell(`pytest.${manager}`, call, needs);
  if (callee instanceof Refusal) return callee;
  const guard = new GuardWriter(call, context, callee, args[parameters[0]!]!, args.expected_regex);
  const rewrites = isCall
    ? guard.aroundCall(manager, given[required]!, given.slice(required + 1))
    : guard.asManager(manager, args.msg);
  if (rewrites instanceof Refusal) return rewrites;
  const { modules = [], functions = [] } = guard.inner?.needs ?? {};
  return {
    modules: [...needs.modules, ...modules],
    functions,
    rewrites,
    inner: guard.inner?.callee,
  };
}

/** Only `pytest.raises` takes the same arguments as nose's, whichever is which. */
function renderSpread(
  call: Node,
  { manager, required }: Expectation,
  { file, style, supplies }: RenderContext,
): Rendering | Refusal {
  if (manager !== 'raises' || required > 1 || withItemOf(call)) return new Refusal('spread');
  const needs = noNeeds();
  const callee = supplies.spell('pytest.raises', call, needs);
  if (callee instanceof Refusal) return callee;
  const items = argumentsOf(call).map((node) => [{ node, isWrapped: false }]);
  const shape = { callee: [callee], ...shapeOf(...items) };
  placeComments(file, call, [shape]);
  const { parts } = new Layout(file, style, call).expression(shape);
  return { ...needs, rewrites: [{ start: call.start, end: call.end, parts }] };
}

class GuardWriter {
  /** The check that is expected to fail, once it has been written as an `assert`. */
  inner?: Assertion & { callee: Node };
  private readonly variables: Variables;

  constructor(
    private readonly call: Node,
    private readonly context: RenderContext,
    private readonly callee: string,
    private readonly expected: Node,
    private readonly regex?: Node,
  ) {
    this.variables = new Variables(context, call);
    // pytest warns of an empty pattern, which matches anything.
    if (regex && context.file.contentOf(regex) === '') this.regex = undefined;
  }

  asManager(manager: Expectation['manager'], msg?: Node): Rewrites | Refusal {
    const { call, expected, regex } = this;
    const { file, style, operands } = this.context;
    const item = withItemOf(call);
    if (!item) return wrongArguments('it has nothing to call, and so checks nothing');
    if (
      regex &&
      regex.start < expected.start &&
      ![regex, expected].some((one) => operands.isInert(one))
    )
      return new Refusal('evaluation-order', { nextStep: 'put the expected class first' });
    const target = withoutParentheses(item.child('value')!).child('alias');
    const renamed = target ? renameCaught(file, target, manager) : [];
    if (renamed instanceof Refusal) return renamed;
    const remark = msg ? this.asComment(msg) : [];
    if (remark instanceof Refusal) return remark;
    const head = this.head();
    placeComments(file, call, [head]);
    const { parts } = new Layout(file, style, call).expression(head);
    return [...remark, { start: call.start, end: call.end, parts }, ...renamed];
  }

  aroundCall(manager: Expectation['manager'], callable: Node, rest: Node[]): Rewrites | Refusal {
    const { call, expected, regex } = this;
    const { file } = this.context;
    const statement = statementOf(call);
    if (withItemOf(call) || statement.children.length > 1) return new Refusal('result-used');
    const hasRoom = file.hasOwnLines(statement);
    const guarded = new Guarded(this.context, expected);
    const outside = [callable, ...rest].filter((node) => !guarded.takes(node));
    const mayBeUncallable = outside.length > 0 && guarded.mayExpectUncallable(callable);
    const isMethod = mayBeUncallable && isReference(callable) && !guarded.catches('AttributeError');
    const isPlainCall = manager === 'raises' && !regex;
    // A block would have to call the lambda where it stands.
    const readsWorse = isPlainCall && rest.length && withoutParentheses(callable).type === 'lambda';
    if (hasRoom && !readsWorse && outside.every((node) => isMethod && node === callable))
      return this.asBlock(callable, rest, isPlainCall);
    const isCallable =
      !mayBeUncallable ||
      (/^(identifier|attribute)$/.test(callable.type) &&
        (rest.length > 0 || !guarded.namesClass('TypeError')));
    if (isPlainCall && isCallable) return this.asCall([callable, ...rest]);
    if (!hasRoom) return new Refusal('needs-statement', { detail: 'it needs a with block' });
    return this.evaluateFirst(callable, outside) ?? this.asBlock(callable, rest);
  }

  private evaluateFirst(callable: Node, outside: Node[]): Refusal | undefined {
    const { call, expected, regex, variables } = this;
    const { file, operands, supplies } = this.context;
    if (!isReference(expected)) variables.add('expected', expected);
    if (regex && !operands.isFormatting(regex)) variables.add('pattern', regex);
    // Python evaluates `*items` before the keywords, wherever it stands.
    const isPositional = (node: Node): boolean =>
      !isKeyword(node) && node.type !== 'dictionary_splat';
    for (const node of [
      ...outside.filter(isPositional),
      ...outside.filter((one) => !isPositional(one)),
    ]) {
      if (!isSpread(node)) {
        const name = isKeyword(node) ? file.textOf(node.children[0]!) : 'argument';
        variables.add(node === callable ? 'function' : name, valueOfArgument(node));
        continue;
      }
      const isList = node.type === 'list_splat';
      const opening = supplies.spell(isList ? 'tuple(' : 'dict(**', call, noNeeds());
      if (opening instanceof Refusal) return opening;
      variables.add(isList ? 'arguments' : 'keywords', valueOfArgument(node), opening);
    }
    return variables.refusal;
  }

  private head(): Shape {
    const { expected, regex, variables } = this;
    const items = [[variables.pieceFor(expected, Precedence.Conditional)]];
    if (regex) items.push(['match=', variables.pieceFor(regex, Precedence.Conditional)]);
    return { callee: [this.callee], ...shapeOf(...items) };
  }

  private asCall(items: Node[]): Rewrites {
    const { call } = this;
    const { file, style } = this.context;
    const shape = this.head();
    shape.segments.push(...items.map((node) => ({ pieces: this.argument(node) })));
    placeComments(file, call, [shape]);
    const { parts } = new Layout(file, style, call).expression(shape);
    return [{ start: call.start, end: call.end, parts }];
  }

  /** With `ignoresText`, nothing looks at what the error says. */
  private asBlock(callable: Node, rest: Node[], ignoresText = false): Rewrites {
    const { call, variables } = this;
    const { file, style } = this.context;
    const { start, end } = statementOf(call);
    const head = this.head();
    const inlined = rest.length ? undefined : this.bodyOf(callable);
    if (ignoresText)
      this.inner =
        inlined?.type === 'call'
          ? this.checkOf(inlined.child('function')!, argumentsOf(inlined))
          : this.checkOf(callable, rest);
    const { condition, message } = this.inner ?? {};
    const body = condition ?? this.expressionOf(callable, rest, inlined);
    const shapes = message ? [head, body, message] : [head, body];
    placeComments(file, { start, end }, shapes, variables.nodes);
    const layout = new Layout(file, style, call, { start, end });
    variables.assign(layout);
    layout.write('with ').expression(head, ':').nextLine(true);
    if (condition) layout.assertion(condition, message);
    else layout.expression(body);
    return [{ start, end, parts: layout.parts }];
  }

  private expressionOf(callable: Node, rest: Node[], inlined?: Node): Shape {
    if (inlined) return shapeOf([sliceOf(inlined, Precedence.Conditional)]);
    return {
      callee: [this.variables.pieceFor(callable, Precedence.Atom)],
      ...shapeOf(...rest.map((node) => this.argument(node))),
    };
  }

  /** For `assert_raises(AssertionError, eq_, a, b)`. */
  private checkOf(callee: Node, given: readonly Node[]): GuardWriter['inner'] {
    const { call, context } = this;
    const check = context.checkAt(callee);
    const args = check && bindArguments(context.file, given, check);
    if (!args || args instanceof Refusal) return undefined;
    const assertion = assertionOf(call, check, args, context);
    if (assertion instanceof Refusal || assertion.variables.all.length) return undefined;
    return { ...assertion, callee };
  }

  private argument(node: Node): Piece[] {
    const value = valueOfArgument(node);
    const piece = this.variables.pieceFor(value, Precedence.Assignment);
    if (typeof piece !== 'string') return [{ node, isWrapped: false }];
    const { file } = this.context;
    if (isKeyword(node)) return [`${file.textOf(node.children[0]!)}=${piece}`];
    return [(isSpread(node) ? /^\*+/.exec(file.textOf(node))![0] : '') + piece];
  }

  /** The body of a lambda, where it means the same outside it. */
  private bodyOf(callable: Node): Node | undefined {
    const lambda = withoutParentheses(callable);
    if (lambda.type !== 'lambda' || lambda.child('parameters')) return undefined;
    const { file } = this.context;
    const dependsOnScope = (node: Node): boolean =>
      node.type === 'yield' ||
      node.type === 'named_expression' ||
      (node.type === 'identifier' && /^(locals|vars|eval|exec|super)$/.test(file.textOf(node)));
    return file.scopes.at(this.call).kind === 'class' || someNode(lambda, dependsOnScope)
      ? undefined
      : lambda.child('body');
  }

  /** pytest takes no message, so it is kept for the reader. */
  private asComment(msg: Node): Rewrites | Refusal {
    const { file, operands } = this.context;
    const text = file.contentOf(msg) ?? file.textOf(msg);
    if (!operands.isFormatting(msg) || /[\r\n]|coding[:=]/.test(text))
      return new Refusal('no-raw-form', {
        detail: 'pytest takes no message',
        nextStep: 'remove msg',
      });
    const { start } = statementOf(this.call);
    const comment = `# ${text}`.trimEnd() + file.newlineAt(start) + file.lines.indentOf(start);
    return [{ start, end: start, parts: [comment] }];
  }
}
