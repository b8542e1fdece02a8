// The proofs of one definition. A helper has thousands of calls, and few shapes of call.
import { cached } from '../../../model/collections';
import type { EqualityMode } from '../../../model/options';
import type { SourceFile } from '../syntax/source-file';
import type { Definition, Surroundings } from './definition';
import { prove, type Doubt, type Proof } from './proof';
import { keyOfShapes, unknownArguments, type ArgumentShape } from './shapes';

export interface Circumstances {
  equality: EqualityMode;
  /** Whether the call is in the helper's own file. */
  isAtHome: boolean;
  /** Whether to call the helper's own functions by name, even those that could be written out. */
  borrowsAll?: boolean;
}

export const AT_HOME: Circumstances = { equality: 'auto', isAtHome: true };

interface Family {
  /** The arguments whose literal value has mattered so far. */
  consulted: Set<number>;
  proofs: Map<string, Proof | Doubt>;
}

export class Proofs {
  private readonly families = new Map<string, Family>();

  constructor(
    readonly definition: Definition,
    readonly name: string,
    private readonly surroundings: Surroundings,
  ) {}

  for(shapes: readonly ArgumentShape[], circumstances: Circumstances): Proof | Doubt {
    const { equality, isAtHome, borrowsAll } = circumstances;
    const { consulted, proofs } = this.familyOf(shapes, circumstances);
    const key = (): string =>
      consulted.size
        ? JSON.stringify(
            [...consulted].map((index) => [index, String(shapes[index]!.literal?.value)]),
          )
        : '';
    const known = proofs.get(key());
    if (known) return known;
    const { definition, name, surroundings } = this;
    const isCalledIn = (file: SourceFile): boolean => isAtHome && file === definition.file;
    const asked = new Set<number>();
    const proof = prove({
      definition,
      name,
      surroundings,
      equality,
      isCalledIn,
      shapes,
      consulted: asked,
      borrowsAll,
    });
    for (const index of asked) consulted.add(index);
    proofs.set(key(), proof);
    return proof;
  }

  /** For any arguments at all. */
  general(count: number, circumstances = AT_HOME): Proof | Doubt {
    return this.for(unknownArguments(count), circumstances);
  }

  private familyOf(
    shapes: readonly ArgumentShape[],
    { equality, isAtHome, borrowsAll }: Circumstances,
  ): Family {
    return cached(
      this.families,
      `${equality}${isAtHome}${borrowsAll}${keyOfShapes(shapes)}`,
      () => ({
        consulted: new Set(),
        proofs: new Map(),
      }),
    );
  }
}
