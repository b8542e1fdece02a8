import type * as t from '@babel/types';
import { Binding, bindingsIn, type BindingKind, type NameIndex } from './bindings';
import { forEachChild } from './children';
import { ancestor, isFunction, keyName, parentOf, stringValue, type Linked } from './nodes';

export const MAX_TREE_DEPTH = 2000;
/** The index lists every call under this key, and every `a[key] = …` under the next. */
export const CALLS = '\0call';
export const COMPUTED_WRITE = '\0write';

const BLOCK_SCOPES = new Set([
  'Program',
  'BlockStatement',
  'StaticBlock',
  'TSModuleBlock',
  'SwitchStatement',
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
]);

const blockScope = (node: t.Node): t.Node => ancestor(node, (up) => BLOCK_SCOPES.has(up.type))!;

export const isVarScope = (node: t.Node): boolean =>
  node.type === 'BlockStatement'
    ? isFunction(parentOf(node)!)
    : node.type === 'Program' || node.type === 'StaticBlock' || node.type === 'TSModuleBlock';

export function patternNames(pattern: t.Node | null | undefined): t.Identifier[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern];
    case 'ObjectPattern':
      return pattern.properties.flatMap(patternNames);
    case 'ArrayPattern':
      return pattern.elements.flatMap(patternNames);
    case 'ObjectProperty':
      return patternNames(pattern.value);
    case 'AssignmentPattern':
      return patternNames(pattern.left);
    case 'RestElement':
      return patternNames(pattern.argument);
    case 'TSParameterProperty':
      return patternNames(pattern.parameter);
    default:
      return [];
  }
}

/** `helpers['ok_']`, `const { 'ok_': ok } = …` and `import { 'ok_' as ok }` name a helper too. */
const isQuotedName = (node: t.Node, parent: t.Node): boolean =>
  (parent as t.MemberExpression).property === node ||
  parent.type === 'ImportSpecifier' ||
  (parent.type === 'ObjectProperty' && parentOf(parent)?.type === 'ObjectPattern');

/**
 * Links each node to its parent, declares names in their scopes and indexes identifiers, in one walk.
 * References are resolved later and only for the names that are asked about, which is what makes
 * this several times cheaper than @babel/traverse. Throws a RangeError past MAX_TREE_DEPTH.
 */
export function analyzeScopes(root: t.Node): NameIndex {
  const index: NameIndex = new Map();
  const isSloppy = root.type === 'Program' && root.sourceType === 'script';
  let depth = 0;

  function declare(
    pattern: t.Node | null | undefined,
    kind: BindingKind,
    by: t.Node,
    scope: t.Node,
  ): void {
    for (const id of patternNames(pattern)) {
      const bindings = bindingsIn(scope);
      const owner = parentOf(scope);
      const parameter = owner && isFunction(owner) ? bindingsIn(owner).get(id.name) : undefined;
      const earlier =
        bindings.get(id.name) ?? (parameter?.kind === 'parameter' ? parameter : undefined);
      if (earlier) earlier.redeclarations.push(id);
      else bindings.set(id.name, new Binding(id, kind, by, scope, index));
    }
  }

  function declareNames(node: t.Node, parent: t.Node): void {
    switch (node.type) {
      case 'VariableDeclarator': {
        const { kind, declare: isAmbient } = parent as t.VariableDeclaration;
        const scope = kind === 'var' ? ancestor(node, isVarScope)! : blockScope(node);
        if (!isAmbient) declare(node.id, 'variable', node, scope);
        return;
      }
      case 'FunctionDeclaration': {
        const scope = blockScope(node);
        declare(node.id, 'function', node, scope);
        // In a sloppy script the name leaks out of its block, once the block has run.
        if (isSloppy && !isVarScope(scope))
          declare(node.id, 'other', node, ancestor(node, isVarScope)!);
        break;
      }
      case 'FunctionExpression':
        declare(node.id, 'function', node, node);
        break;
      case 'ClassDeclaration':
        return declare(node.id, 'class', node, blockScope(node));
      case 'ClassExpression':
        return declare(node.id, 'class', node, node);
      case 'WithStatement':
        return record('with', node);
      case 'CatchClause':
        return declare(node.param, 'parameter', node, node);
      case 'ImportSpecifier':
      case 'ImportDefaultSpecifier':
      case 'ImportNamespaceSpecifier':
        return declare(node.local, 'import', node, blockScope(node));
      case 'TSImportEqualsDeclaration':
        return declare(node.id, 'import', node, blockScope(node));
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
        return declare(node.id, 'other', node, blockScope(node));
    }
    if (isFunction(node)) for (const param of node.params) declare(param, 'parameter', node, node);
  }

  function record(name: string, node: t.Node): void {
    const nodes = index.get(name);
    if (nodes) nodes.push(node);
    else index.set(name, [node]);
  }

  function visit(node: t.Node, parent: t.Node): void {
    (node as Linked).parent = parent;
    switch (node.type) {
      case 'Identifier':
        record(node.name, node);
        if (!node.typeAnnotation && !node.decorators) return;
        break;
      case 'JSXIdentifier':
        return record(node.name, node);
      case 'ThisExpression':
        return record('this', node);
      case 'StringLiteral':
        if (isQuotedName(node, parent)) record(node.value, node);
        return;
      case 'TemplateLiteral':
        if (!node.expressions.length && isQuotedName(node, parent))
          record(stringValue(node) ?? '', node);
        break;
      case 'NumericLiteral':
        return;
      case 'MemberExpression':
      case 'ExpressionStatement':
      case 'ObjectProperty':
        break;
      case 'CallExpression':
      case 'OptionalCallExpression':
        record(CALLS, node);
        break;
      case 'AssignmentExpression':
        if (node.left.type === 'MemberExpression' && keyName(node.left) === undefined)
          record(COMPUTED_WRITE, node);
        break;
      default:
        declareNames(node, parent);
    }
    if (++depth > MAX_TREE_DEPTH) throw new RangeError('tree too deep');
    forEachChild(node, visit);
    depth--;
  }

  forEachChild(root, visit);
  return index;
}
