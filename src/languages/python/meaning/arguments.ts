import { Refusal } from '../../../model/reasons';
import type { SourceFile } from '../syntax/source-file';
import type { Node } from '../syntax/tree';
import type { Arguments, Signature } from './meaning';

export const isSpread = ({ type }: Node): boolean => type.endsWith('_splat');

export const isKeyword = ({ type }: Node): boolean => type === 'keyword_argument';

export const valueOfArgument = (argument: Node): Node =>
  isKeyword(argument) || isSpread(argument) ? argument.children.at(-1)! : argument;

export const wrongArguments = (detail: string): Refusal =>
  new Refusal('argument-count', { detail, nextStep: 'correct the call' });

/** Binds as Python does, in the order of the source. An optional argument that is `None` is missing. */
export function bindArguments(
  file: SourceFile,
  given: readonly Node[],
  { parameters, required }: Signature,
): Arguments | Refusal {
  if (given.some(isSpread)) return new Refusal('spread');
  const args: Record<string, Node | undefined> = {};
  for (const [index, node] of given.entries()) {
    const [keyword, value] = isKeyword(node) ? node.children : [undefined, node];
    const name = keyword ? file.textOf(keyword) : parameters[index];
    if (name === undefined) return wrongArguments(`it takes at most ${parameters.length}`);
    if (!parameters.includes(name)) return wrongArguments(`it has no parameter ${name}`);
    if (name in args) return wrongArguments(`${name} is given twice`);
    const isDefault = value!.type === 'none' && parameters.indexOf(name) >= required;
    args[name] = isDefault ? undefined : value;
  }
  const missing = parameters.slice(0, required).find((name) => !args[name]);
  return missing ? wrongArguments(`${missing} is missing`) : args;
}
