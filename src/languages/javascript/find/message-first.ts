// Calls that speak against nose's order of arguments.
import type * as t from '@babel/types';
import { Refusal } from '../../../model/reasons';
import { Kind, kindsOf } from '../operands/kinds';
import { dottedName } from '../syntax/nodes';
import type { Mention } from './mentions';

const isText = (node: t.Node): boolean => kindsOf(node) === Kind.string;

const looksLikeMessage = (node: t.Node): boolean =>
  isText(node) ||
  node.type === 'ObjectExpression' ||
  /m(e)?s(sa)?g|desc|why|label|name|reason|title|note/i.test(
    dottedName(node.type === 'CallExpression' ? node.callee : node) ?? '',
  );

function putsMessageFirst({ call, helper: { meaning, origin } }: Mention): boolean {
  if (!call || origin.kind !== 'assumed' || meaning instanceof Refusal) return false;
  const { messageAt } = meaning;
  const [first] = call.arguments;
  const last = messageAt ? call.arguments[messageAt] : undefined;
  if (!first || !last || call.arguments.length !== messageAt! + 1) return false;
  const isWritten =
    /^(String|Template)Literal$|^BinaryExpression$/.test(first.type) && isText(first);
  return isWritten && (messageAt === 1 || !looksLikeMessage(last));
}

/** One such call speaks for all calls of that helper in the file. */
export function refusalsOfAssumed(mentions: Mention[]): Map<string, Refusal> {
  return new Map(
    mentions.filter(putsMessageFirst).map(({ helper: { name }, call }) => {
      const params = call!.arguments.length === 2 ? 'msg, a' : 'msg, a, b';
      return [
        name,
        new Refusal('not-understood', {
          detail: "no definition was found, and a string stands first, against nose's order",
          nextStep: `if the message comes first, try --assume '${name}=(${params}) => nose.${name}(${params.slice(5)})'`,
        }),
      ];
    }),
  );
}
