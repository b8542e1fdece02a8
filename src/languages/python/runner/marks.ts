// `@attr` becomes marks.
import { argumentsOf, decoratorsOf, type Node } from '../syntax/tree';
import { holderOf, isClass, nameOf } from './definitions';
import { isIgnored, type Pass } from './pass';
import type { Selection } from './selection';
import { addDecorator, removeDecorator, replace } from './text';

/** These would make pytest, or a common plugin, do something. */
const RESERVED =
  /^(skip|skipif|xfail|parametrize|usefixtures|filterwarnings|timeout|asyncio|flaky)$|^[\d_]/;

const FALSE = /^(False|None|0)$/;

export function markNameOf(attribute: string): string {
  const name = attribute.replace(/\W+/g, '_');
  return RESERVED.test(name) ? `attr_${name}` : name;
}

/** Without `pytest.mark.`. Nothing when an attribute's name is not written out. */
function marksOf({ file }: Pass, call: Node): string[] | undefined {
  const marks: string[] = [];
  for (const argument of argumentsOf(call)) {
    const [key, value] = argument.type === 'keyword_argument' ? argument.children : [];
    const name = key ? file.textOf(key) : file.contentOf(argument);
    // An attribute that the code reads has to stay one.
    const isRead = new RegExp(
      `\\b(self|cls|test\\w*)\\.${name?.replace(/\W/g, '')}\\b(?!\\s*[(=])`,
    ).test(file.text);
    if (!name || isRead) return undefined;
    const text = value ? file.textOf(value) : 'True';
    if (!FALSE.test(text))
      marks.push(markNameOf(name) + (/^(True|1)$/.test(text) ? '' : `(${text})`));
  }
  return marks;
}

export function moveAttributes(pass: Pass): void {
  const { file } = pass;
  for (const definition of pass.definitions)
    for (const call of pass.decoratorsNamed(definition, 'nose.plugins.attrib.attr')) {
      const marks = call.type === 'call' && !isIgnored(file, call) && marksOf(pass, call);
      const pytest = pass.nameFor('pytest', definition);
      if (!marks || !pytest) continue;
      const separator = `${file.newlineAt(call.start)}${file.lines.indentOf(call.start)}@`;
      const text = marks.map((mark) => `${pytest}.mark.${mark}`).join(separator);
      pass.move('attr', call, {
        edits: [marks.length ? replace(call, text) : removeDecorator(file, call)],
        gone: [call.child('function')!],
        modules: marks.length ? [{ module: 'pytest', at: definition }] : [],
      });
    }
}

/** The config can also select by a plain attribute: `slow = True` in a class, or `test_a.slow = True`. */
export function markSelectedAttributes(pass: Pass, { suite }: Selection): void {
  const { file } = pass;
  const { options } = suite.config;
  const names = new Set(
    `${options.get('attr') ?? ''} ${options.get('eval-attr') ?? ''}`.match(/\w+/g),
  );
  for (const name of names)
    for (const definition of pass.definitions) {
      const target = file.scopes.attributes
        .get(name)
        ?.find(
          (node) =>
            node.field === 'left' &&
            holderOf(node) === holderOf(definition) &&
            file.textOf(node.children[0]!) === nameOf(file, definition),
        );
      const member = isClass(definition)
        ? file.scopes.madeBy(definition)!.bindings.get(name)?.at(-1)
        : undefined;
      const value = target?.parent!.child('right') ?? member?.value;
      const pytest = value && !FALSE.test(file.textOf(value)) && pass.nameFor('pytest', definition);
      const mark = `${pytest}.mark.${markNameOf(name)}`;
      if (!pytest || decoratorsOf(definition).some((one) => file.textOf(one) === mark)) continue;
      pass.move(name, value, {
        edits: [addDecorator(file, definition, mark)],
        modules: [{ module: 'pytest', at: definition }],
      });
    }
}
