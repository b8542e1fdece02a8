// `@attr` becomes marks.
import { argumentsOf, type Node } from '../syntax/tree';
import { isIgnored, type Pass } from './pass';
import { removeDecorator, replace } from './text';

/** These would make pytest, or a common plugin, do something. */
const RESERVED =
  /^(skip|skipif|xfail|parametrize|usefixtures|filterwarnings|timeout|asyncio|flaky)$|^[\d_]/;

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
    if (!/^(False|None|0)$/.test(text))
      marks.push(markNameOf(name) + (/^(True|1)$/.test(text) ? '' : `(${text})`));
  }
  return marks;
}

export function moveAttributes(pass: Pass): void {
  const { file } = pass;
  for (const definition of pass.definitions)
    for (const call of pass.decoratorsNamed(definition, 'nose.plugins.attrib.attr')) {
      const marks = call.type === 'call' && !isIgnored(file, call) && marksOf(pass, call);
      const pytest = pass.header.nameFor('pytest', definition);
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
