// Evaluates a definition for one shape of call, down to when it passes.
import type * as t from '@babel/types';
import { borrowedBy } from '../meaning/borrowed';
import { Unreadable } from '../meaning/condition';
import type { Meaning } from '../meaning/meaning';
import { Kind } from '../operands/kinds';
import { someNode } from '../syntax/children';
import { isNamed } from '../syntax/nodes';
import { CAUGHT } from './calls';
import type { Definition, Softness } from './definition';
import { conditionOf, diagramOf, forksOf, type Diagram } from './diagram';
import { reachedFrom } from './doomed';
import { evaluate } from './expressions';
import { Facts } from './facts';
import { MISSING, invoke, parametersOf } from './functions';
import { Machine, Thrown, firstApproach, isTerm, type Held, type Setting } from './machine';
import { isFixed } from './outside';
import { Path, explore } from './path';
import { singleComparison } from './plainest';
import type { ArgumentShape } from './shapes';
import { execute } from './statements';
import { argument, argumentsIn, isConstant, someTerm, truth, type Term } from './terms';
import { FAILURE, verdictsOf, type Ending, type Sign } from './verdicts';

export type Claim =
  | { kind: 'constant'; passes: boolean }
  | { kind: 'condition'; condition: Term }
  /** It is one call of an assertion from a table. */
  | { kind: 'delegate'; meaning: Meaning; args: readonly Term[] }
  | Catching;

/** It passes on `onError` if `risky` throws or rejects, and on `otherwise` if not. */
export interface Catching {
  kind: 'throws' | 'rejects';
  /** That an argument is a function. */
  precondition?: Term;
  risky: Term;
  onError: Term;
  otherwise: Term;
}

export interface Proof {
  claim: Claim;
  /** The arguments that the claim names. */
  mentioned: Set<number>;
  /** Those whose literal value it depends on. */
  consulted: ReadonlySet<number>;
  /** The default values of those among them that may be undefined. */
  fallbacks: Map<number, Term>;
  soft?: Softness;
  sign: Sign;
  /** What it gives when it passes: nothing, something that it had at hand, or something that it made. */
  result: 'none' | 'plain' | 'computed';
  delegates: boolean;
  /** Whether it writes out a function that could be called instead. */
  inlines: boolean;
}

/** Where the definition was lost. */
export class Doubt {
  constructor(readonly detail: string) {}
}

export interface Question extends Setting {
  definition: Definition;
  name: string;
  shapes: readonly ArgumentShape[];
  borrowsAll?: boolean;
  /** Collects the arguments whose literal value the answer depends on. */
  consulted: Set<number>;
}

const MAX_TESTS = 16;

/** Thrown once the approach has been changed. */
class Retry {}

function expanding({ approach }: Machine): Retry {
  approach.expandsLibraries = true;
  return new Retry();
}

export function termsOf(claim: Claim): readonly Term[] {
  if (claim.kind === 'constant') return [];
  if (claim.kind === 'condition') return [claim.condition];
  if (claim.kind === 'delegate') return claim.args;
  return [claim.precondition ?? [], claim.risky, claim.onError, claim.otherwise].flat();
}

/** Whether it compares with an argument that the call leaves out, which is more likely a slip. */
export const lacksOperand = (claim: Claim): boolean =>
  termsOf(claim).some((root) =>
    someTerm(
      root,
      ({ type, name, parts }) =>
        (type === 'binary' || name === 'Object.is') && parts.includes(MISSING),
    ),
  );

/** An argument that may call up a constant default stands for both, so that the default is no branch. */
function defaultsOf(
  machine: Machine,
  { definition: { file, node }, shapes }: Question,
): Map<number, Term> {
  const defaults = new Map<number, Term>();
  parametersOf(node).forEach((param, index) => {
    const kinds = shapes[index]?.kinds ?? 0;
    if (param.type !== 'AssignmentPattern' || !(kinds & Kind.undefined) || kinds === Kind.undefined)
      return;
    if (!isFixed(param.right) || someNode(node, (inner) => isNamed(inner, 'arguments'))) return;
    const value = machine.evaluate(param.right, {
      file,
      values: new Map(),
      args: [],
      depth: 0,
      isResultUsed: true,
    });
    if (isTerm(value) && isConstant(value) && value.value !== undefined) defaults.set(index, value);
  });
  return defaults;
}

function endingsOf(
  machine: Machine,
  { definition }: Question,
  facts: Facts,
  args: Term[],
): Ending[] {
  const run = (): Held => invoke(machine, { type: 'closure', ...definition }, [...args], false);
  const endings = explore(facts, (path) => machine.attempt(path, run));
  const isAnswer = (result: Held | Thrown): result is Term =>
    !(result instanceof Thrown) &&
    isTerm(result) &&
    result.kinds === Kind.boolean &&
    result.type !== 'argument';
  const isSilent = endings.every(
    ({ path, outcome }) => !(outcome instanceof Thrown) && !path.traces.length,
  );
  if (!isSilent || !endings.some(({ outcome }) => isAnswer(outcome))) return endings;
  // Its result is all that it has to say.
  return explore(facts, (path) => {
    const result = machine.attempt(path, run);
    return isAnswer(result) ? truth(path.decide(result)) : result;
  });
}

function claimOf(machine: Machine, diagram: Diagram, facts: Facts): Claim {
  if (typeof diagram === 'boolean') return { kind: 'constant', passes: diagram };
  const { test, yes, no } = diagram;

  if (test.type === 'passes' && yes === true && no === false)
    return { kind: 'delegate', meaning: machine.assertions.get(test.name)!, args: test.parts };
  const guarded = no === false && /^typeof \$\d+ === 'function'$/.test(test.text) ? yes : false;
  if (typeof guarded === 'object' && guarded.test.type === 'throws')
    return { ...(claimOf(machine, guarded, facts) as Catching), precondition: test };

  const written = (part: Diagram): Term => {
    const single = singleComparison(part, facts);
    if (!single && forksOf(part).size > MAX_TESTS)
      throw new Unreadable('a condition that is too long');
    return single ?? conditionOf(part);
  };
  if (test.type !== 'throws') return { kind: 'condition', condition: written(diagram) };
  const kind = test.name as 'throws' | 'rejects';
  return { kind, risky: test.parts[0]!, onError: written(yes), otherwise: written(no) };
}

function checkWritable(machine: Machine, claim: Claim): void {
  for (const root of termsOf(claim)) {
    someTerm(root, ({ type, name }) => {
      const borrowed = type === 'provided' && borrowedBy(name)?.name;
      if (borrowed && machine.logs.has(borrowed))
        throw new Unreadable(`it fills \`${borrowed}\` and checks it`);
      if (type === 'throws') throw new Unreadable('a `try` among other checks');
      if (type === 'passes') throw expanding(machine);
      if (type !== 'opaque') return false;
      const formatter = machine.formatters.get(name);
      if (!formatter || machine.approach.unfolded.has(formatter))
        throw new Unreadable(`it depends on ${name}`);
      machine.approach.unfolded.add(formatter);
      throw new Retry();
    });
  }
}

function resultOf(passing: readonly Ending[]): Proof['result'] {
  const results = passing.map(({ outcome }) => outcome as Held);
  const isPlain = (held: Held): boolean =>
    isTerm(held) &&
    (held === CAUGHT ||
      held.kinds === Kind.boolean ||
      /^(argument|opaque)$/.test(held.type) ||
      (isConstant(held) && held.value == null));
  if (results.every((held) => isTerm(held) && held.kinds === Kind.undefined)) return 'none';
  return results.every(isPlain) ? 'plain' : 'computed';
}

/** Code that has a way to report a failure does not report one by keeping quiet. */
const speaksOfFailure = ({ definition, surroundings }: Question): boolean =>
  [definition, ...reachedFrom(definition, surroundings)].some(({ file, node }) =>
    FAILURE.test(file.slice(node.body)),
  );

function attempt(machine: Machine, question: Question): Proof {
  const { shapes, consulted, name, definition } = question;
  const facts = new Facts(shapes, consulted);
  machine.path = new Path(facts, []);
  const defaults = defaultsOf(machine, question);
  const args = shapes.map(({ kinds }, index) =>
    argument(
      index,
      defaults.has(index) ? (kinds & ~Kind.undefined) | defaults.get(index)!.kinds : kinds,
    ),
  );
  const endings = endingsOf(machine, question, facts, args);
  machine.statement = undefined;
  const { failing, soft, sign } = verdictsOf(endings, name);
  if (sign === 'no success' && speaksOfFailure(question))
    throw new Unreadable('a report of failure that is never reached');
  const passing = endings.filter((ending) => !failing.has(ending));
  const doubt = passing.find(({ path }) => path.mustFail)?.path.mustFail;
  if (doubt) throw new Unreadable(doubt);
  const fails = (ending: Ending): boolean => failing.has(ending);
  const claim = claimOf(
    machine,
    diagramOf(endings, (ending) => !fails(ending), fails),
    facts,
  );
  if (definition.node.async && claim.kind !== 'rejects') throw new Unreadable('it is async');
  checkWritable(machine, claim);
  const mentioned = new Set(termsOf(claim).flatMap(argumentsIn));
  const fallbacks = new Map([...defaults].filter(([index]) => mentioned.has(index)));
  if (fallbacks.size && claim.kind === 'delegate') throw expanding(machine);
  return {
    claim,
    mentioned,
    consulted,
    fallbacks,
    soft,
    sign,
    result: resultOf(passing),
    delegates: machine.delegates,
    inlines: machine.inlined.size > 0,
  };
}

const placeOf = (statement: t.Node | undefined): string =>
  statement?.loc ? `, line ${statement.loc.start.line}` : '';

export function prove(question: Question): Proof | Doubt {
  const approach = { ...firstApproach(), borrowsAll: question.borrowsAll };
  let doubt: Doubt | undefined;
  for (;;) {
    const machine = new Machine(question, approach, { evaluate, execute });
    try {
      return attempt(machine, question);
    } catch (error) {
      if (error instanceof Retry) continue;
      if (!(error instanceof Unreadable)) throw error;
      // A function that cannot be read can still be called.
      for (const node of machine.inlining ? [machine.inlining] : machine.inlined)
        approach.borrowed.add(node);
      if (machine.inlined.size) continue;
      doubt ??= new Doubt(error.message + placeOf(machine.statement));
      if (approach.distrustsCatch || !machine.hasMetCatch) return doubt;
      approach.distrustsCatch = true;
      approach.borrowed.clear();
    }
  }
}
