// `@raises` becomes `with pytest.raises` around the body. What does not fit gets a stand-in.
import type { Edit } from '../../../model/edits';
import type { SourceFile } from '../syntax/source-file';
import {
  argumentsOf,
  contains,
  decoratorsOf,
  docstringOf,
  someNode,
  topStatementOf,
  type Node,
} from '../syntax/tree';
import {
  bodyOf,
  holderOf,
  isFunction,
  outerOf,
  referencesTo,
  isAsync,
  yieldsOf,
} from './definitions';
import type { Pass } from './pass';
import { insert, isInline, reindent, removeDecorator, replace } from './text';

const RAISES = 'nose.tools.raises';
/** Decorators that neither raise an error of their own nor catch one. */
const TRANSPARENT = /^(pytest\.mark|(unittest\.)?mock\.patch|spec\.trap$)/;
const CATCHES_FAILURE = /(except|[rR]aises\w*)\b[^\n]*\b(AssertionError|Exception)\b/;

function wrapped(file: SourceFile, definition: Node, header: string): Edit[] | undefined {
  const { lines, indentUnit } = file;
  const body = bodyOf(definition);
  const docstring = docstringOf(body);
  const first = body.children[docstring ? 1 : 0];
  const newline = file.newlineAt(definition.start);
  if (!first) return undefined;
  if (isInline(file, first)) {
    if (docstring) return undefined;
    const indent = newline + lines.indentOf(definition.start) + indentUnit;
    const start = file.text.lastIndexOf(':', body.start) + 1;
    return [replace({ start, end: body.start }, indent + header + indent + indentUnit)];
  }
  const indent = lines.indentOf(first.start);
  const start = lines.startOf(first.start);
  return [
    insert(start, indent + header + newline),
    ...reindent(file, { start, end: body.end }, indent, indent + indentUnit),
  ];
}

/** Where nothing is raised, nose fails with an AssertionError, and pytest with no Exception at all. */
const mayBeCaught = (file: SourceFile, definition: Node): boolean =>
  referencesTo(file, definition).some((use) => {
    const around = holderOf(use);
    return CATCHES_FAILURE.test(file.textOf(around ? outerOf(around) : topStatementOf(use)));
  });

/** One that holds another is left for the next pass, since their edits would overlap. */
export function moveRaises(pass: Pass): void {
  const { file } = pass;
  const done: Node[] = [];
  for (const definition of pass.definitions.filter(isFunction).reverse()) {
    const call = pass.decoratorsNamed(definition, RAISES).at(-1);
    if (call?.type !== 'call' || done.some((inner) => contains(definition, inner))) continue;
    const decorators = decoratorsOf(definition);
    const errors = argumentsOf(call);
    const locals = file.scopes.madeBy(definition)!.bindings;
    const isHidden = (node: Node): boolean =>
      node.type === 'identifier' &&
      node.field !== 'attribute' &&
      (locals.has(file.textOf(node)) ||
        file.scopes.at(node).ownerOf(file.textOf(node)).kind === 'class');
    const pytest = pass.nameFor('pytest', bodyOf(definition));
    const fits =
      errors.length > 0 &&
      !mayBeCaught(file, definition) &&
      !file.commentsIn(call).length &&
      !errors.some((error) => someNode(error, isHidden)) &&
      !yieldsOf(definition).length &&
      !isAsync(file, definition) &&
      decorators
        .slice(decorators.indexOf(call) + 1)
        .every((one) => TRANSPARENT.test(pass.libraryNameOf(one) ?? ''));
    if (!fits || !pytest) continue;
    const list = errors.map((error) => file.textOf(error)).join(', ');
    const isSplat = errors[0]!.type === 'list_splat';
    const expected = errors.length > 1 ? `(${list})` : isSplat ? `tuple(${list.slice(1)})` : list;
    const edits = wrapped(file, definition, `with ${pytest}.raises(${expected}):`);
    if (!edits) continue;
    done.push(definition);
    pass.move('raises', call, {
      edits: [removeDecorator(file, call), ...edits],
      gone: [call.child('function')!],
      modules: [{ module: 'pytest', at: bodyOf(definition) }],
    });
  }
}
