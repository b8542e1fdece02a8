// Which parts of `assert_raises(E, f, x)` can move under the guard, where an error would count as a pass.
import { isSpread, valueOfArgument } from '../meaning/arguments';
import { bindingsOf } from '../syntax/reaching';
import { someNode, withoutParentheses, type Node } from '../syntax/tree';
import type { RenderContext } from './context';

const BROAD = /^(Exception|BaseException|StandardError)$/;
const CLASS_NAME = /^(_?[A-Z]+[a-z]\w*|error)$/;

/** A name, a dotted path, or a tuple of them. */
export function isReference(node: Node): boolean {
  if (node.type === 'tuple') return node.children.every(isReference);
  return (
    node.type === 'identifier' || (node.type === 'attribute' && isReference(node.children[0]!))
  );
}

export class Guarded {
  constructor(
    private readonly context: RenderContext,
    private readonly expected: Node,
  ) {}

  takes(argument: Node): boolean {
    const { operands } = this.context;
    const node = withoutParentheses(valueOfArgument(argument));
    if (this.namesClass('NameError') && someNode(node, (one) => this.isUnbound(one))) return false;
    if (isSpread(argument)) {
      const kinds = argument.type === 'list_splat' ? ['list', 'tuple'] : ['dict'];
      return operands.isInert(node) && kinds.includes(operands.kindOf(node) ?? '');
    }
    if (operands.isInert(node)) return true;
    if (!isReference(node) || this.catches('AttributeError') || this.catches('NameError'))
      return false;
    // Any other attribute may be a property that raises.
    return node.type === 'attribute' && this.isModule(node.children[0]!);
  }

  /** pytest's call form refuses what cannot be called, where nose lets that TypeError count. */
  mayExpectUncallable(callable: Node): boolean {
    if (withoutParentheses(callable).type === 'lambda' || !this.catches('TypeError')) return false;
    const { file, names } = this.context;
    return !names
      .valuesOf(file, callable)
      .every((value) => value.kind === 'defined' && /^(function|class)$/.test(value.binding.kind));
  }

  /** Whether the expected class may be this built-in one, or above it. */
  catches(builtin: string, expected = withoutParentheses(this.expected)): boolean {
    if (expected.type === 'tuple')
      return expected.children.some((one) => this.catches(builtin, one));
    const { file } = this.context;
    const name = file.textOf(expected.type === 'attribute' ? expected.children[1]! : expected);
    const bindings = expected.type === 'identifier' ? bindingsOf(file, expected) : [];
    const isVariable = bindings.some(
      ({ kind, imported = name }) => kind !== 'class' && (kind !== 'import' || imported !== name),
    );
    return isVariable || name === builtin || BROAD.test(name) || !CLASS_NAME.test(name);
  }

  /** The same, as far as the text says so. */
  namesClass(builtin: string): boolean {
    const words = this.context.file.textOf(this.expected).split(/\W+/);
    return words.some((word) => word === builtin || BROAD.test(word));
  }

  private isUnbound(node: Node): boolean {
    const { file, names } = this.context;
    return (
      node.type === 'identifier' &&
      node.field !== 'attribute' &&
      !node.closest('lambda') &&
      names.valuesOf(file, node).some(({ kind }) => kind === 'unknown')
    );
  }

  private isModule(node: Node): boolean {
    const { file, names } = this.context;
    const bindings = node.type === 'identifier' ? bindingsOf(file, node) : [];
    if (bindings.some(({ kind }) => kind !== 'import')) return false;
    if (bindings.length && bindings.every(({ imported }) => !imported)) return true;
    return names.valuesOf(file, node).every(({ kind }) => kind === 'module');
  }
}
