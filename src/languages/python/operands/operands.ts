// What an operand can be, and what evaluating it can do.
import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { argumentsOf, isString, someNode, withoutParentheses, type Node } from '../syntax/tree';

/** Exactly this built-in type, never a subclass. */
export type Kind =
  'int' | 'float' | 'str' | 'bytes' | 'list' | 'tuple' | 'set' | 'dict' | 'none' | 'pattern';

/** What names stand for, as far as operands need to know. */
export interface Lookups {
  externalName(node: Node): string | undefined;
  /** Empty when the name is bound outside the file, or nowhere. */
  bindingsOf(identifier: Node): Binding[];
}

const KIND_OF_NODE: Readonly<Record<string, Kind>> = {
  none: 'none',
  list: 'list',
  list_comprehension: 'list',
  tuple: 'tuple',
  set: 'set',
  set_comprehension: 'set',
  dictionary: 'dict',
  dictionary_comprehension: 'dict',
  list_splat_pattern: 'tuple',
  dictionary_splat_pattern: 'dict',
};

const KIND_OF_RESULT: Readonly<Record<string, Kind>> = {
  'builtins.len': 'int',
  'builtins.int': 'int',
  'builtins.float': 'float',
  'builtins.list': 'list',
  'builtins.sorted': 'list',
  'builtins.tuple': 'tuple',
  'builtins.set': 'set',
  'builtins.frozenset': 'set',
  'builtins.dict': 'dict',
  're.compile': 'pattern',
};

const SCALAR = /^(integer|float|true|false|none|ellipsis)$/;
const FORMATTING_NODE =
  /^(identifier|attribute|subscript|slice|(concatenated_)?string|interpolation|format_(specifier|expression)|type_conversion|(binary|boolean|comparison|unary|not)_operator|(conditional|parenthesized|generator)_expression|(list|set|dictionary)(_comprehension|_splat)?|tuple|pair|(for_in|if)_clause|pattern_list|tuple_pattern|argument_list|keyword_argument)$/;
const FORMATTING_FUNCTION =
  /^(builtins\.(str|repr|unicode|ascii|format|len|type|id|hex|abs|round|locals|vars)|pprint\.pformat|json\.dumps)$/;
/** How many variables a value is followed through. */
const MAX_STEPS = 4;

export class Operands {
  constructor(
    readonly file: SourceFile,
    private readonly lookups: Lookups,
  ) {}

  kindOf(operand: Node, steps = 0): Kind | undefined {
    const node = withoutParentheses(operand);
    const text = (): string => this.file.textOf(node);
    switch (node.type) {
      case 'integer':
      case 'float':
        return /j$/i.test(text()) ? undefined : node.type === 'float' ? 'float' : 'int';
      case 'string':
      case 'concatenated_string':
        return /^r?b/i.test(text()) ? 'bytes' : 'str';
      case 'unary_operator':
        return this.isNumber(node.children[1]!) ? this.kindOf(node.children[1]!) : undefined;
      case 'call':
        return KIND_OF_RESULT[this.lookups.externalName(node.child('function')!) ?? ''];
      case 'identifier': {
        const binding = steps < MAX_STEPS ? this.onlyBindingOf(node) : undefined;
        if (binding?.kind === 'parameter') return KIND_OF_NODE[binding.node.parent!.type];
        return binding?.value && this.kindOf(binding.value, steps + 1);
      }
      default:
        return KIND_OF_NODE[node.type];
    }
  }

  isNumber(node: Node): boolean {
    const kind = this.kindOf(node);
    return kind === 'int' || kind === 'float';
  }

  /** The value of a number that is written out, unless it is too large to be exact. */
  numberOf(operand: Node): number | undefined {
    const node = withoutParentheses(operand);
    if (!this.isScalar(node) || !this.isNumber(node)) return undefined;
    const value = Number(this.file.textOf(node).replace(/[_\s]/g, ''));
    return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : undefined;
  }

  /** Whether it is a compiled pattern, or a string that surely has something in it. */
  isFilledPattern(operand: Node, steps = 0): boolean {
    const node = withoutParentheses(operand);
    const [left, operator, right] = node.children;
    if (node.type === 'identifier') {
      const value = steps < MAX_STEPS && this.onlyBindingOf(node)?.value;
      return value ? this.isFilledPattern(value, steps + 1) : false;
    }
    if (node.type === 'binary_operator' && operator!.type === '+')
      return this.isFilledPattern(left!, steps) || this.isFilledPattern(right!, steps);
    if (node.type === 'binary_operator')
      return operator!.type === '%' && /^[^%]|\s/.test(this.file.contentOf(left!) ?? '');
    if (node.type === 'string' && left) return /^\w+("+|'+)[^{"']/.test(this.file.textOf(node));
    const content = this.file.contentOf(node)?.replace(/\\[\r\n]+/g, '');
    return Boolean(content) || this.kindOf(node) === 'pattern';
  }

  /** A literal without parts. */
  isScalar(operand: Node): boolean {
    const node = withoutParentheses(operand);
    if (node.type === 'unary_operator')
      return node.children[0]!.type !== '~' && /^(integer|float)$/.test(node.children[1]!.type);
    return SCALAR.test(node.type) || this.file.contentOf(node) !== undefined;
  }

  /** Whether it can be written twice, and is short enough for that. */
  isRepeatable(node: Node): boolean {
    return node.type === 'identifier' || (this.isScalar(node) && !isString(node));
  }

  /** Whether it has no effect, raises nothing but NameError, and gives the same value before and after other code. */
  isInert(operand: Node): boolean {
    const node = withoutParentheses(operand);
    const { children } = node;
    switch (node.type) {
      case 'identifier':
        return this.isStable(node);
      case 'lambda':
        return !node.child('parameters')?.children.some(({ type }) => type !== 'identifier');
      case 'list':
      case 'tuple':
      case 'dictionary':
        return children.every((child) => this.isInert(child));
      case 'set':
        return children.every((child) => this.isScalar(child));
      case 'pair':
        return this.isScalar(children[0]!) && this.isInert(children[1]!);
      case 'keyword_argument':
        return this.isInert(children[1]!);
      default:
        return this.isScalar(node);
    }
  }

  /** Whether it only reads values and puts them into words, so that it may wait for a failure. */
  isFormatting(message: Node): boolean {
    return !someNode(message, (node) => {
      if (node.type !== 'call')
        return !(FORMATTING_NODE.test(node.type) || SCALAR.test(node.type) || isOperator(node));
      const callee = node.child('function')!;
      if (FORMATTING_FUNCTION.test(this.lookups.externalName(callee) ?? '')) return false;
      if (callee.type !== 'attribute') return true;
      const [owner, method] = callee.children as [Node, Node];
      const name = this.file.textOf(method);
      if (/^(keys|values|items)$/.test(name)) return argumentsOf(node).length > 0;
      return name !== 'format' && this.kindOf(owner) !== 'str';
    });
  }

  private onlyBindingOf(identifier: Node): Binding | undefined {
    const [binding, other] = this.lookups.bindingsOf(identifier);
    return other ? undefined : binding;
  }

  /** Whether nothing that a statement calls can bind the name anew. */
  private isStable(identifier: Node): boolean {
    const name = this.file.textOf(identifier);
    const owner = this.file.scopes.at(identifier).ownerOf(name);
    const isRebound = owner.bindings
      .get(name)
      ?.some(({ madeIn, node }) => madeIn !== owner || node.parent!.type === 'named_expression');
    return !isRebound;
  }
}

const isOperator = ({ field }: Node): boolean => field === 'operator' || field === 'operators';
