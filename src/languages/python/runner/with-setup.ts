// `@with_setup` becomes a fixture. What does not fit that keeps the decorator, and gets a stand-in.
import { cached } from '../../../model/collections';
import { bindingsOf } from '../syntax/reaching';
import {
  argumentsOf,
  callOf,
  decoratorsOf,
  topStatementOf,
  withParentheses,
  type Node,
} from '../syntax/tree';
import {
  freeName,
  holderOf,
  isClass,
  isFunction,
  referencesTo,
  usesName,
  yieldsOf,
} from './definitions';
import { isIgnored, type Pass } from './pass';
import type { Selection } from './selection';
import { addBefore, quote, removeDecorator, replace } from './text';

const WITH_SETUP = 'nose.tools.with_setup';

/** Also through a name: `with_server = with_setup(start, stop)`. */
function isWithSetup(pass: Pass, decorator: Node): boolean {
  if (decorator.type === 'call') return pass.libraryNameOf(decorator) === WITH_SETUP;
  const { names } = pass.workspace;
  const value = names.valueOf(pass.file, decorator);
  if (value?.kind !== 'defined' || value.binding.value?.type !== 'call') return false;
  return names.externalName(value.file, value.binding.value.child('function')!) === WITH_SETUP;
}

/** The two functions by name, where a fixture of the module can call them later. */
function functionsOf(
  { file }: Pass,
  call: Node,
): { setup?: string; teardown?: string } | undefined {
  if (call.type !== 'call' || file.commentsIn(call).length) return undefined;
  const functions: Record<string, string> = {};
  for (const [index, argument] of argumentsOf(call).entries()) {
    const isNamed = argument.type === 'keyword_argument';
    const value = isNamed ? argument.children[1]! : argument;
    if (value.type === 'none') continue;
    const name = /^[A-Za-z_][\w.]*$/.exec(file.textOf(value))?.[0];
    if (!name || (file.scopes.module.bindings.get(name.split('.')[0]!)?.length ?? 0) > 1)
      return undefined;
    functions[isNamed ? file.textOf(argument.children[0]!) : index ? 'teardown' : 'setup'] = name;
  }
  return functions;
}

/** nose runs it for a function that it calls itself, and around a generator method. */
function takesEffect(pass: Pass, selection: Selection, definition: Node): boolean {
  const { file } = pass;
  const holder = holderOf(definition);
  if (holder && isClass(holder)) return yieldsOf(definition).length > 0;
  if (selection.isTest(file, definition)) return true;
  const uses = referencesTo(file, definition);
  const isInMethod = (node: Node): boolean => node.closest('class_definition') !== undefined;
  const isYielded = (node: Node): boolean =>
    [node.parent, node.parent!.parent].some((one) => one?.type === 'yield');
  const direct = uses.filter((use) => callOf(use) || (isYielded(use) && isInMethod(use)));
  if (direct.length && direct.length < uses.length)
    pass.leave(
      'with_setup',
      withParentheses(direct[0]!),
      'nose skipped the setup on this call, and ran it on others',
      'split the function in two',
    );
  return !uses.length || direct.length < uses.length;
}

export function moveWithSetup(pass: Pass, selection: Selection): void {
  const { file } = pass;
  const fixtures = new Map<string, string>();
  for (const definition of pass.definitions.filter(isFunction)) {
    const decorators = decoratorsOf(definition).filter((one) => isWithSetup(pass, one));
    if (!decorators.length) continue;
    const remove = (one: Node): void =>
      pass.move('with_setup', one, {
        edits: [removeDecorator(file, one)],
        gone: [one.child('function') ?? one],
      });
    if (!takesEffect(pass, selection, definition)) {
      decorators.forEach(remove);
      continue;
    }
    const pairs = decorators.map((one) => functionsOf(pass, one));
    const pytest = pass.nameFor('pytest', definition);
    if (
      !pytest ||
      holderOf(definition) ||
      !selection.isTest(file, definition) ||
      pairs.includes(undefined)
    )
      continue;
    const edits = [];
    const names: string[] = [];
    for (const { setup, teardown } of pairs.map((pair) => pair!)) {
      const body =
        [setup && `${setup}()`, teardown && `yield\n    ${teardown}()`]
          .filter(Boolean)
          .join('\n    ') || 'pass';
      const isNew = !fixtures.has(body);
      const subject = (setup ?? teardown ?? '')
        .split('.')
        .at(-1)!
        .replace(/^_*(set_?up|tear_?down)(_module|_func\w*)?_*|_set_?up(_func\w*)?$|^_+/gi, '');
      const name = cached(fixtures, body, () =>
        freeName(
          `with_${subject || 'fixtures'}`,
          (one) => usesName(file, one) || [...fixtures.values()].includes(one),
        ),
      );
      if (isNew)
        edits.push(
          addBefore(
            file,
            topStatementOf(definition),
            `@${pytest}.fixture\ndef ${name}():\n    ${body}`,
          ),
        );
      names.push(quote(file, name));
    }
    const [first, ...others] = decorators as [Node, ...Node[]];
    edits.push(replace(first, `${pytest}.mark.usefixtures(${names.join(', ')})`));
    pass.move('with_setup', first, {
      edits,
      gone: [first.child('function')!],
      modules: [{ module: 'pytest', at: definition }],
    });
    others.forEach(remove);
  }
  reportAttributeFixtures(pass);
}

/** `test_x.setup = f` is what the decorator does. */
function reportAttributeFixtures(pass: Pass): void {
  const { file } = pass;
  for (const name of ['setup', 'setUp', 'teardown', 'tearDown'])
    for (const node of file.scopes.attributes.get(name) ?? []) {
      const [object] = node.children as [Node];
      if (node.field !== 'left' || object.type !== 'identifier' || isIgnored(file, node)) continue;
      if (bindingsOf(file, object).some(({ kind }) => kind === 'function'))
        pass.leave(
          name,
          node,
          'pytest does not run a fixture that is an attribute of a function',
          'write it as @with_setup(...), and run this again',
        );
    }
}
