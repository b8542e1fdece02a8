// The way into the reader: what sort of function a definition is, and what its calls mean.
import type { Meaning } from '../meaning/meaning';
import { Kind } from '../operands/kinds';
import { someNode } from '../syntax/children';
import { enclosingBody } from '../syntax/nodes';
import type { Definition, HelperReading, Sort, Surroundings } from './definition';
import { onlyCompares } from './domain';
import { failureOf } from './failure';
import { parametersOf } from './functions';
import { isNamedAsCheck, isWorthReading } from './glance';
import { HelperMeaning } from './helper-meaning';
import { remembered } from './lookups';
import { Doubt, lacksOperand, type Proof } from './proof';
import { AT_HOME, Proofs } from './proofs';
import { capacityOf } from './roles';
import { UNKNOWN_ARGUMENT, unknownArguments, type ArgumentShape } from './shapes';

export { contradicts } from './contradiction';
export type * from './definition';

/** From the fullest call down. */
function countsOf({ node }: Definition): number[] {
  const declared = parametersOf(node).length;
  const most = capacityOf(node) === Infinity ? Math.max(declared, 3) : declared;
  return [most, most - 1, most - 2].filter((count) => count > 0 || count === most);
}

/** Calls with any arguments, and then with the kinds that settle a helper's hard parts. */
function* samplesOf(proofs: Proofs, name: string): Iterable<Proof | Doubt> {
  if (!isWorthReading(proofs.definition.node, name))
    return yield new Doubt('it does more than check');
  const counts = countsOf(proofs.definition);
  yield proofs.general(counts[0]!);
  if (!isNamedAsCheck(name)) return;
  for (const count of counts.slice(1)) yield proofs.general(count);
  const count = Math.min(counts[0]!, 2);
  const leading = (...shapes: ArgumentShape[]): Proof | Doubt =>
    proofs.for(shapes.slice(0, count), AT_HOME);
  if (someNode(proofs.definition.node, ({ type }) => type === 'TryStatement')) {
    const callback = { kinds: Kind.function };
    yield leading(callback, UNKNOWN_ARGUMENT);
    yield leading(UNKNOWN_ARGUMENT, callback);
  }
  if (count < 2) return;
  for (const shape of [{ kinds: Kind.nonZero }, { kinds: Kind.array, isDense: true }]) {
    const rest = unknownArguments(Math.min(counts[0]!, 4) - 2);
    yield proofs.for([shape, shape, ...rest], AT_HOME);
  }
}

/** The proof for the fullest call, and the first that says what the function checks. */
function sample(proofs: Proofs, name: string): { first: Proof | Doubt; telling?: Proof } {
  let first: Proof | Doubt | undefined;
  for (const proof of samplesOf(proofs, name)) {
    first ??= proof;
    if (proof instanceof Doubt) continue;
    if (proof.claim.kind !== 'constant' && !lacksOperand(proof.claim))
      return { first, telling: proof };
    // Only a helper that counts its arguments may refuse one number of them and check another.
    if (proof === first && capacityOf(proofs.definition.node) < Infinity) break;
  }
  return { first: first! };
}

function sortOf({ claim, result, mentioned }: Proof, meaning: Meaning, name: string): Sort {
  if (claim.kind === 'constant') return claim.passes ? 'no-check' : 'always-fails';
  if (result === 'computed' || !mentioned.size || !onlyCompares(claim, name)) return 'domain';
  return mentioned.size === 1 && meaning.condition ? 'raw-assert' : 'comparison';
}

export function readHelper(
  definition: Definition,
  name: string,
  { harden = false }: { harden?: boolean },
  surroundings: Surroundings,
): HelperReading {
  const proofs = new Proofs(definition, name, remembered(surroundings));
  const { first, telling } = sample(proofs, name);
  const proof = telling ?? (first instanceof Doubt ? undefined : first);
  const returnsValue = first === proof ? proof.result !== 'none' : mayReturnValue(definition);
  const returns = definition.node.async ? 'promise' : returnsValue ? 'value' : undefined;
  const meaning = new HelperMeaning(proofs, harden, returns);
  return {
    sort: proof ? sortOf(proof, meaning, name) : 'unknown',
    soft: proof?.soft,
    meaning,
    detail: proof ? undefined : (first as Doubt).detail,
    delegates: proof?.delegates ?? false,
    failure: () => failureOf(definition, surroundings),
  };
}

const mayReturnValue = ({ node }: Definition): boolean =>
  node.body.type !== 'BlockStatement' ||
  someNode(
    node.body,
    (inner) =>
      inner.type === 'ReturnStatement' && !!inner.argument && enclosingBody(inner) === node,
  );
