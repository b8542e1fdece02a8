// `assert_raises` and `assert_warns` as pytest's, with nothing moved into the guard that could trip it.
import { Refusal } from '../../../model/reasons';
import { bindArguments, isSpread, wrongArguments } from '../meaning/arguments';
import type { Expectation } from '../meaning/meaning';
import { Precedence } from '../syntax/precedence';
import { bindingsOf } from '../syntax/reaching';
import {
  argumentsOf,
  someNode,
  statementOf,
  withItemOf,
  withoutParentheses,
  type Node,
} from '../syntax/tree';
import { renameCaught } from './caught';
import type { RenderContext, Rendering } from './context';
import { Layout } from './layout';
import { placeComments, shapeOf, sliceOf, type Piece, type Shape } from './shape';
import { noNeeds } from './supplies';
import { Variables } from './variables';

type Rewrites = Rendering['rewrites'];

const BROAD = /^(Exception|BaseException|StandardError)$/;

const isKeyword = ({ type }: Node): boolean => type === 'keyword_argument';
const valueOf = (argument: Node): Node =>
  isKeyword(argument) || isSpread(argument) ? argument.children.at(-1)! : argument;

export function renderExpectation(
  call: Node,
  meaning: Expectation,
  context: RenderContext,
): Rendering | Refusal {
  const given = argumentsOf(call);
  const { required, parameters, manager } = meaning;
  const isCall = given.length > required && !isKeyword(given[required]!);
  if (given.slice(0, required + 1).some(isSpread)) return new Refusal('spread');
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
  return rewrites instanceof Refusal ? rewrites : { ...needs, rewrites };
}

class GuardWriter {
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
    const mustStayOutside = [callable, ...rest].filter(
      (node) => !this.canMoveInside(node, node === callable),
    );
    if (hasRoom && !mustStayOutside.length) return this.asBlock(callable, rest);
    if (manager === 'raises' && !regex && this.isSureToCall(callable, rest))
      return this.asCall([callable, ...rest]);
    if (!hasRoom) return new Refusal('needs-statement', { detail: 'it needs a with block' });
    if (!this.isReference(expected)) this.variables.add('expected', expected);
    if (regex && !this.context.operands.isFormatting(regex)) this.variables.add('pattern', regex);
    for (const node of mustStayOutside) {
      if (isSpread(node) && this.context.operands.isInert(valueOf(node))) continue;
      const name = isKeyword(node) ? file.textOf(node.children[0]!) : 'argument';
      this.variables.add(node === callable ? 'function' : name, valueOf(node));
    }
    return this.variables.refusal ?? this.asBlock(callable, rest);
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

  private asBlock(callable: Node, rest: Node[]): Rewrites {
    const { call, variables } = this;
    const { file, style } = this.context;
    const { start, end } = statementOf(call);
    const head = this.head();
    const inlined = rest.length ? undefined : this.bodyOf(callable);
    const body: Shape = inlined
      ? shapeOf([sliceOf(inlined, Precedence.Conditional)])
      : {
          callee: [variables.pieceFor(callable, Precedence.Atom)],
          ...shapeOf(...rest.map((node) => this.argument(node))),
        };
    placeComments(file, { start, end }, [head, body], variables.nodes);
    const layout = new Layout(file, style, call, { start, end });
    variables.assign(layout);
    layout.write('with ').expression(head, ':').nextLine(true).expression(body);
    return [{ start, end, parts: layout.parts }];
  }

  private argument(node: Node): Piece[] {
    const value = valueOf(node);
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

  /** Whether evaluating it under the guard cannot raise what the guard would take for a pass. */
  private canMoveInside(argument: Node, isCallable: boolean): boolean {
    const { file, names, operands } = this.context;
    if (isSpread(argument)) return false;
    const node = withoutParentheses(valueOf(argument));
    if (operands.isInert(node)) return true;
    if (!this.isReference(node) || this.catches('AttributeError') || this.catches('NameError'))
      return false;
    // Any other attribute may be a property that raises.
    const [owner] = node.children;
    const isModule = (): boolean =>
      names.valuesOf(file, owner!).every(({ kind }) => kind === 'module' || kind === 'external');
    // pytest's call form refuses what cannot be called, where nose let that TypeError count.
    return !owner || isModule() || (isCallable && this.catches('TypeError'));
  }

  private isSureToCall(callable: Node, rest: Node[]): boolean {
    if (withoutParentheses(callable).type === 'lambda' || !this.catches('TypeError')) return true;
    const { file, names } = this.context;
    const isDefinition = names
      .valuesOf(file, callable)
      .every((value) => value.kind === 'defined' && /^(function|class)$/.test(value.binding.kind));
    return isDefinition || (this.isReference(callable) && rest.length > 0);
  }

  /** A name, a dotted path, or a tuple of them. */
  private isReference(node: Node): boolean {
    if (node.type === 'tuple') return node.children.every((child) => this.isReference(child));
    return (
      node.type === 'identifier' ||
      (node.type === 'attribute' && this.isReference(node.children[0]!))
    );
  }

  /** Whether the expected class may be this built-in one, or above it. */
  private catches(builtin: string, expected = withoutParentheses(this.expected)): boolean {
    if (expected.type === 'tuple')
      return expected.children.some((one) => this.catches(builtin, one));
    const { file } = this.context;
    const name = file.textOf(expected.type === 'attribute' ? expected.children[1]! : expected);
    const bindings = expected.type === 'identifier' ? bindingsOf(file, expected) : [];
    const isVariable = bindings.some(
      ({ kind, imported = name }) => kind !== 'class' && (kind !== 'import' || imported !== name),
    );
    return (
      isVariable ||
      name === builtin ||
      BROAD.test(name) ||
      !/^(_?[A-Z][A-Z]*[a-z]\w*|error)$/.test(name)
    );
  }
}
