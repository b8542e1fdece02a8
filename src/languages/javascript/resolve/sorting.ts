// Whether a function that no table names is an assertion helper, from what it does and is called.
import type * as t from '@babel/types';
import type { Definition, HelperReading } from '../reader';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { dottedName, isCall, isMember, isNamed, keyName, unwrap } from '../syntax/nodes';
import {
  Likeness,
  MARKS_FAILURE,
  hasComparingWord,
  isFailName,
  isPlainName,
  isRawName,
  mayCheck,
} from './names';
import { resultsOf } from './wrappers';

const SPEAKS_OF_FAILURE =
  /assert|expect|fail|differ|equal|mismatch|wrong|should|actual|\bgot\b|\bnot ok\b/i;
/** What a test makes to provoke an error, or to pass one on. */
const PROVOKES =
  /throw|boom|explode|crash|err|mock|fake|stub|callback|^(cb|done|next)$|handle|^on/i;

/** `assert(actual, expected)`, as opposed to `assert(condition, message)`. */
function takesTwoOperands({ params }: t.Function): boolean {
  const second = params[1]?.type === 'AssignmentPattern' ? params[1].left : params[1];
  return second?.type === 'Identifier' && /^(exp|want|b$|y$|act|got|res|val)/i.test(second.name);
}

const takesSeveral = ({ params }: t.Function): boolean =>
  params.filter((param) => !isNamed(param, 'this')).length > 1 || params[0]?.type === 'RestElement';

/** Whether it calls or awaits a parameter, or hands one to what awaits its error. */
const runsArgument = (definition: t.Function): boolean =>
  someNode(definition.body, (node) => {
    const isParameter = (one?: t.Node): boolean =>
      !!one && bindingOf(one)?.declaration === definition;
    if (node.type === 'AwaitExpression') return isParameter(node.argument);
    if (!isCall(node)) return false;
    const { callee } = node;
    const name = isMember(callee) ? keyName(callee) : dottedName(callee);
    if (isMember(callee) && /^(call|apply|then|catch)$/.test(name ?? ''))
      return isParameter(callee.object);
    return (
      isParameter(callee) ||
      (/throw|raise|reject|^eval$/i.test(name ?? '') && node.arguments.some(isParameter))
    );
  });

const OPERAND_NAME = /^(actual|expected|got|want(ed)?)(Value)?$/;

const VERDICT_NAME = /^(ok|cond(ition)?|pass(ed)?)$/;

/** `check(actual, expected)` and `check(label, ok)` say what they do, whatever they are called. */
function namesItsOperands({ params }: t.Function, name: string): boolean {
  const count = (pattern: RegExp): number =>
    params.filter((one) => one.type === 'Identifier' && pattern.test(one.name)).length;
  if (params.length > 4 || !(isPlainName(name) || /^(test|[a-z]{1,3})$/.test(name))) return false;
  return count(OPERAND_NAME) === 2 || (count(VERDICT_NAME) === 1 && !isRawName(name));
}

function rethrowsArgument(definition: t.Function): boolean {
  return someNode(
    definition.body,
    (node) =>
      node.type === 'ThrowStatement' && bindingOf(node.argument)?.declaration === definition,
  );
}

/** A plain name needs a second sign: words of failure, or two things to compare or to say. */
function readsAsAssertion({ file, node }: Definition, isSoft: boolean): boolean {
  if (rethrowsArgument(node)) return false;
  const code = file.slice(node);
  return (
    SPEAKS_OF_FAILURE.test(code) || MARKS_FAILURE.test(code) || (takesSeveral(node) && !isSoft)
  );
}

const MAX_CHECKS = 3;
const MAX_LENGTH = 1500;

/** Spares reading the tests themselves, which take nothing or check many things. */
export function isWorthReading(
  { file, node }: Definition,
  name: string,
  likeness: Likeness,
): boolean {
  if (likeness === Likeness.assertion || isRawName(name) || isFailName(name)) return true;
  const usesArguments = (inner: t.Node): boolean => isNamed(inner, 'arguments');
  if (!node.params.length && !someNode(node.body, usesArguments)) return false;
  if (likeness === Likeness.comparison) return true;
  if (node.async || node.generator || node.end! - node.start! > MAX_LENGTH) return false;
  if (!mayCheck(file.slice(node.body))) return false;
  if (likeness === Likeness.check) return true;
  if (PROVOKES.test(name) || /^test(?![a-z])./.test(name)) return false;
  const statements = node.body.type === 'BlockStatement' ? node.body.body : [];
  const calls = statements.filter(
    (one) => one.type === 'ExpressionStatement' && isCall(one.expression),
  );
  return calls.length <= MAX_CHECKS;
}

export function isHelperDefinition(
  definition: Definition,
  { sort, soft }: HelperReading,
  name: string,
  likeness: Likeness,
): boolean {
  const { file, node } = definition;
  const body = file.slice(node.body);
  if (sort === 'always-fails') return isFailName(name);
  // One that does nothing with its arguments is there for the type checker.
  if (sort === 'no-check') return likeness === Likeness.assertion && !node.typeParameters;
  if (sort === 'raw-assert' && isRawName(name) && !soft) return false;
  if (soft === 'returns')
    return likeness === Likeness.assertion || /^(assert|check|expect|verify|should)/i.test(name);
  // A name with words of the domain needs two things to compare, and no `expect` to do it.
  const isAboutItsArguments = !/throw|raise|reject/i.test(name) || runsArgument(node);
  const takesPair =
    hasComparingWord(name) && takesSeveral(node) && isAboutItsArguments && !/\bexpect\(/.test(body);
  const awaitsError = /throw|raise|reject|exception/i.test(name) && isPlainName(name);
  const mayFail = /throw/.test(body) || mayCheck(body) || soft !== undefined;
  if (sort === 'domain')
    return likeness >= Likeness.comparison && mayFail && (takesPair || awaitsError);
  if (likeness === Likeness.assertion) return sort !== 'unknown' || takesPair || isPlainName(name);
  if (sort === 'unknown' && mayFail && namesItsOperands(node, name)) return true;
  if (sort === 'unknown')
    return isRawName(name)
      ? takesTwoOperands(node)
      : likeness === Likeness.comparison &&
          (takesPair || isPlainName(name)) &&
          (mayFail || SPEAKS_OF_FAILURE.test(body));
  return likeness > Likeness.none || readsAsAssertion(definition, soft !== undefined);
}

const BUILDS = /^(Object|Array|New)Expression$|^(Template|String)Literal$|^JSX/;

/** A function such as `ok_(body)` that builds a reply has a listed name and nothing else of a helper. */
export function isNamesake(
  { file, node }: Definition,
  { sort }: HelperReading,
  name: string,
): boolean {
  if (sort !== 'no-check' && sort !== 'unknown') return false;
  if (/throw|assert|expect|fail/i.test(file.slice(node.body))) return false;
  const results = resultsOf(node);
  if (results.length && results.every((result) => BUILDS.test(unwrap(result).type))) return true;
  const mayDecide = (inner: t.Node): boolean =>
    isCall(inner) ||
    /^(IfStatement|(Conditional|Logical|Binary|Unary)Expression)$/.test(inner.type);
  return !/assert/i.test(name) && !someNode(node.body, mayDecide);
}
