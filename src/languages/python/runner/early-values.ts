// Whether code gives the same values when pytest collects as it gave nose just before the test.

import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { callOf, contains, decoratorsOf, topStatementOf, walk, type Node } from '../syntax/tree';
import { bodyOf, holderOf, isFunction, parametersOf } from './definitions';
import type { Pass } from './pass';

const PURE_FUNCTION =
  /^(builtins\.(abs|all|any|bool|bytes|chr|complex|dict|enumerate|filter|float|frozenset|int|isinstance|len|list|map|max|min|ord|range|repr|reversed|set|slice|sorted|str|sum|tuple|zip|\w+Error)|itertools\.(chain|combinations\w*|permutations|product)|collections\.OrderedDict|datetime\.(date|datetime|time|timedelta)|decimal\.Decimal|fractions\.Fraction|json\.(dumps|loads)|os\.path\.(basename|dirname|join|splitext)|six\.(iteritems|moves\.range|[bu]))$/;
const READING_FUNCTION =
  /^(builtins\.open|(io|codecs)\.open|json\.load|glob\.glob|os\.(listdir|walk|environ\.get|getenv|path\.\w+))$/;
const PURE_METHOD =
  /^(items|keys|values|get|copy|format|join|[lr]?strip|r?split|splitlines|lower|upper|replace|(starts|ends)with|(en|de)code)$/;
const CHANGING_METHOD =
  /\.(append|add|update|extend|insert|pop|remove|discard|delete|clear|sort|reverse|register|set|put|push|save|create|write)\w*$/;
const CHANGES_FILES = /\b(chdir|mkdir|makedirs|mkdtemp|rmtree|unlink|write\w*|environ\[)/;
const REFUSED =
  /^((assert|delete|exec|global|nonlocal|print|try|while|import|import_from)_statement|augmented_assignment|class_definition|decorated_definition|await|named_expression)$/;

export class EarlyValues {
  /** The last statement of the module that the code needs to have run. */
  lastNeeded?: Node;
  private readonly followed = new Set<Node>();

  /** `hasFixtures` says that code of the suite's own runs between collection and the test. */
  constructor(
    private readonly pass: Pass,
    private readonly test: Node,
    private readonly hasFixtures: boolean,
  ) {}

  /** `skipped` are parts that stay in the test. */
  allows(code: Node, skipped: readonly Node[] = []): boolean {
    let isAllowed = true;
    walk(code, (node) => {
      if (!isAllowed || skipped.includes(node)) return false;
      if (isFunction(node) || (node.type === 'lambda' && !this.isCalledBack(node))) {
        // The body runs later. What it reads of the module does not matter yet.
        isAllowed = parametersOf(node).every(
          (one) => !one.child('value') || this.allows(one.child('value')!),
        );
        return false;
      }
      return (isAllowed = this.allowsNode(node));
    });
    return isAllowed;
  }

  /** Whether it is the function of a `map`, `filter` or `key=`. */
  private isCalledBack(node: Node): boolean {
    const { parent } = node;
    const isKey =
      parent!.type === 'keyword_argument' && this.pass.file.textOf(parent!.children[0]!) === 'key';
    const list = isKey ? parent!.parent! : parent!;
    if (
      list.type !== 'argument_list' ||
      (isKey ? node.field === 'name' : list.children[0] !== node)
    )
      return false;
    const callee = this.pass.libraryNameOf(list.parent!) ?? '';
    return (isKey ? /^builtins\.(sorted|min|max)$/ : /^builtins\.(map|filter)$/).test(callee);
  }

  private get canRead(): boolean {
    const { text } = this.pass.file;
    return !this.hasFixtures && text.includes('__file__') && !CHANGES_FILES.test(text);
  }

  private allowsNode(node: Node): boolean {
    const isInTest = contains(this.test, node);
    if (this.isCalledBack(node) && !/^(lambda|none)$/.test(node.type) && !this.allowsCall(node))
      return false;
    switch (node.type) {
      case 'identifier':
        if (node.parent!.type === 'lambda_parameters') return true;
        return /^(attribute|name)$/.test(node.field ?? '') || this.allowsName(node);
      case 'call':
        return this.allowsCall(node.child('function')!);
      case 'attribute':
      case 'subscript':
        return !isTarget(node);
      case 'raise_statement':
        return (
          !isInTest &&
          /^builtins\.\w+Error$/.test(this.pass.libraryNameOf(node.children[0] ?? node) ?? '')
        );
      case 'with_statement':
        return !isInTest;
      default:
        return !REFUSED.test(node.type);
    }
  }

  private allowsCall(callee: Node): boolean {
    const { file, workspace } = this.pass;
    const values = workspace.names.valuesOf(file, callee);
    const libraries = values.flatMap((one) =>
      one.kind === 'external' ? one.name.replace(/^simple(?=json)/, '') : [],
    );
    if (libraries.length === values.length)
      return libraries.every(
        (name) => PURE_FUNCTION.test(name) || (READING_FUNCTION.test(name) && this.canRead),
      );
    const value = values[1] ? undefined : values[0];
    if (value?.kind === 'defined') {
      const { kind, node } = value.binding;
      if (value.file !== file || kind !== 'function' || decoratorsOf(node).length || holderOf(node))
        return false;
      if (this.followed.has(node)) return true;
      this.followed.add(node);
      return this.allows(bodyOf(node));
    }
    const method = callee.type === 'attribute' ? file.textOf(callee.children[1]!) : '';
    return PURE_METHOD.test(method) || (/^read(lines)?$/.test(method) && this.canRead);
  }

  private allowsName(identifier: Node): boolean {
    const { file } = this.pass;
    const name = file.textOf(identifier);
    const owner = file.scopes.at(identifier).ownerOf(name);
    if (owner.parent)
      return (
        owner.node !== this.test ||
        !owner.bindings.get(name)!.some(({ kind }) => kind === 'parameter')
      );
    const { names } = this.pass.workspace;
    const isBuiltin = names.externalName(file, identifier)?.startsWith('builtins.');
    const bindings = [
      ...(owner.bindings.get(name) ?? []),
      ...(isBuiltin ? [] : names.bindingsOf(file, identifier)),
    ];
    if (!bindings.length) return isBuiltin || /^__\w+__$/.test(name);
    for (const { node } of bindings) this.need(node);
    return bindings.every((binding) => !binding.madeIn.parent && this.staysAsItIs(binding, name));
  }

  private need(node: Node): void {
    if (node.start > (this.lastNeeded?.start ?? -1)) this.lastNeeded = topStatementOf(node);
  }

  private staysAsItIs(binding: Binding, name: string): boolean {
    const { file, workspace } = this.pass;
    const [value] = workspace.names.valuesOfBinding(file, binding, name);
    if (value?.kind === 'defined' && value.binding.kind === 'function') return true;
    const isLibrary = value?.kind === 'external' && binding.kind === 'import';
    // A fixture can reach what another module owns, or any object, by ways that we do not see.
    if (
      this.hasFixtures &&
      (binding.kind === 'import'
        ? !isLibrary || /^(os|sys)\b/.test(value.name)
        : binding.value?.type === 'call')
    )
      return false;
    return (file.scopes.references.get(name) ?? []).every((use) => {
      if (
        file.scopes.at(use).ownerOf(name).parent ||
        !this.mayChange(use, binding.kind === 'import')
      )
        return true;
      if (!holderOf(use)) this.need(use);
      return !holderOf(use);
    });
  }

  private mayChange(use: Node, isImported: boolean): boolean {
    const { file } = this.pass;
    if (isChangedAt(file, use)) return true;
    if (isImported) return false;
    const path = pathFrom(use);
    if (path.type === 'attribute' && callOf(path))
      return !PURE_METHOD.test(file.textOf(path.children[1]!));
    const call =
      path === use && use.parent!.type === 'argument_list' ? use.parent!.parent! : undefined;
    if (call?.type !== 'call') return false;
    const callee = this.pass.libraryNameOf(call) ?? '';
    return !PURE_FUNCTION.test(callee) && !READING_FUNCTION.test(callee);
  }
}

/** `a.b[c].d` for its `a`. */
function pathFrom(node: Node): Node {
  while (
    /^(object|value)$/.test(node.field ?? '') &&
    /^(attribute|subscript)$/.test(node.parent!.type)
  )
    node = node.parent!;
  return node;
}

/** Whether the code plainly changes the object: it assigns to a part, or calls a method that does. */
export function isChangedAt(file: SourceFile, use: Node): boolean {
  const path = pathFrom(use);
  return (
    isTarget(path) ||
    (path !== use && callOf(path) !== undefined && CHANGING_METHOD.test(file.textOf(path)))
  );
}

function isTarget(node: Node): boolean {
  while (/^(pattern_list|expression_list|(tuple|list)_pattern)$/.test(node.parent!.type))
    node = node.parent!;
  const { type } = node.parent!;
  return (
    type === 'delete_statement' ||
    (node.field === 'left' && /assignment$|^for_statement$/.test(type))
  );
}
