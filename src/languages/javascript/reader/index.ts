// The way into the reader: what sort of function a definition is, and what its calls mean.
import type { Meaning } from '../meaning/meaning';
import { Kind } from '../operands/kinds';
import { someNode } from '../syntax/children';
import { enclosingBody } from '../syntax/nodes';
import type { Definition, HelperReading, Sort, Surroundings } from './definition';
import { onlyCompares } from './domain';
import { failureOf } from './failure';
import { MISSING, parametersOf } from './functions';
import { isNamedAsCheck, isWorthReading } from './glance';
import { HelperMeaning } from './helper-meaning';
import { Doubt, termsOf, type Proof } from './proof';
import { AT_HOME, Proofs } from './proofs';
import { capacityOf } from './roles';
import { UNKNOWN_ARGUMENT, unknownArguments, type ArgumentShape } from './shapes';
import { someTerm } from './terms';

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
  const proofs = new Proofs(definition, name, surroundings);
  let doubt: Doubt | undefined;
  let proof: Proof | undefined;
  for (const sample of samplesOf(proofs, name)) {
    if (sample instanceof Doubt) doubt ??= sample;
    // What a shorter call always does says nothing of the function.
    else if (
      !doubt ||
      (sample.claim.kind !== 'constant' &&
        !termsOf(sample.claim).some((root) => someTerm(root, (one) => one === MISSING)))
    )
      proof = sample;
    if (proof) break;
  }
  const returns = definition.node.async
    ? 'promise'
    : (doubt ? mayReturnValue(definition) : proof!.result !== 'none')
      ? 'value'
      : undefined;
  const meaning = new HelperMeaning(proofs, harden, returns);
  return {
    sort: proof ? sortOf(proof, meaning, name) : 'unknown',
    soft: proof?.soft,
    meaning,
    detail: proof ? undefined : doubt!.detail,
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
