import type * as t from '@babel/types';
import { Refusal } from '../../../model/reasons';
import type { Meaning } from '../meaning/meaning';
import { readHelper, type Surroundings } from '../reader';
import { HelperMeaning } from '../reader/helper-meaning';
import type { SourceFile } from '../syntax/source-file';

/** The helper's meaning, the reason to leave its calls, or nothing when it is no assertion at all. */
export function readDefinition(
  file: SourceFile,
  node: t.Function,
  name: string,
  surroundings: Surroundings,
): Meaning | Refusal | undefined {
  const { valueOf } = surroundings;
  const meaningOf: Surroundings['meaningOf'] = (home, callee) => {
    const found = surroundings.meaningOf(home, callee);
    return found instanceof HelperMeaning ? undefined : found;
  };
  const reading = readHelper({ file, node }, name, {}, { valueOf, meaningOf });
  const { sort, soft, meaning, detail } = reading;
  const definition = file.locate(node);
  if (sort === 'unknown') return new Refusal('not-understood', { definition, detail });
  if (sort === 'no-check' && !/assert/i.test(name)) return undefined;
  return soft || sort === 'no-check' ? new Refusal('never-throws', { definition }) : meaning;
}
