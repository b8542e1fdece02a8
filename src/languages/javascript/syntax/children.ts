import type * as t from '@babel/types';

type Visit = (child: t.Node, parent: t.Node) => void;

function visitAll(children: readonly (t.Node | null)[], parent: t.Node, visit: Visit): void {
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (child?.type) visit(child, parent);
  }
}

/** In source order. The commonest nodes are spelled out, because searching fields is several times slower. */
export function forEachChild(node: t.Node, visit: Visit): void {
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
    case 'NullLiteral':
    case 'TemplateElement':
      return;
    case 'MemberExpression':
      visit(node.object, node);
      return visit(node.property, node);
    case 'CallExpression':
    case 'NewExpression':
      visit(node.callee, node);
      if (node.typeParameters ?? node.typeArguments)
        visit((node.typeParameters ?? node.typeArguments)!, node);
      return visitAll(node.arguments, node, visit);
    case 'ExpressionStatement':
      return visit(node.expression, node);
    case 'AwaitExpression':
    case 'SpreadElement':
    case 'UnaryExpression':
      return visit(node.argument, node);
    case 'ArrowFunctionExpression':
      if (node.typeParameters || node.returnType) break;
      visitAll(node.params, node, visit);
      return visit(node.body, node);
    case 'Identifier':
      if (node.typeAnnotation || node.decorators) break;
      return;
    case 'ObjectExpression':
      return visitAll(node.properties, node, visit);
    case 'ObjectProperty':
      visit(node.key, node);
      return visit(node.value, node);
    case 'ArrayExpression':
      return visitAll(node.elements, node, visit);
    case 'BinaryExpression':
    case 'LogicalExpression':
    case 'AssignmentExpression':
      visit(node.left, node);
      return visit(node.right, node);
    case 'VariableDeclaration':
      return visitAll(node.declarations, node, visit);
    case 'VariableDeclarator':
      visit(node.id, node);
      if (node.init) visit(node.init, node);
      return;
    case 'BlockStatement':
      visitAll(node.directives, node, visit);
      return visitAll(node.body, node, visit);
  }
  const fields = node as unknown as Record<string, unknown>;
  for (const key in fields) {
    const value = fields[key];
    if (typeof value !== 'object' || value === null || key === 'loc' || key === 'parent') continue;
    if (Array.isArray(value)) visitAll(value as (t.Node | null)[], node, visit);
    else if ((value as t.Node).type) visit(value as t.Node, node);
  }
}

/** Whether the node or anything in it passes the test. */
export function someNode(root: t.Node, test: (node: t.Node) => boolean): boolean {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (test(node)) return true;
    forEachChild(node, (child) => pending.push(child));
  }
  return false;
}
