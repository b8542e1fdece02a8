import type * as t from '@babel/types';
import type { DialectName } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import { DIALECTS } from '../dialects';

/** What to put after `--assume name=` for the meaning that the name usually has. */
function usualMeaning(name: string, dialect: DialectName): string | undefined {
  if (dialect !== 'nose' && DIALECTS[dialect].meanings.has(name)) return `${dialect}.${name}`;
  return DIALECTS.nose.meanings.has(name)
    ? name.replace(/^assert_(not_)?(equals|eq)$/, 'assert_$1equal')
    : undefined;
}

function parametersOf(definition: t.Function | undefined): string {
  const names = (definition?.params ?? []).map((param) => {
    const id = param.type === 'AssignmentPattern' ? param.left : param;
    return id.type === 'Identifier' ? id.name : undefined;
  });
  return names.length && names.every(Boolean) ? names.join(', ') : 'a, b, msg';
}

/** Adds the `--assume` to try to a refusal that is about the helper's definition. */
export function withAdvice(
  refusal: Refusal,
  name: string,
  dialect: DialectName,
  definition?: t.Function,
): Refusal {
  const { reason, specifics } = refusal;
  if (reason !== 'not-understood' && reason !== 'never-throws') return refusal;
  const usual = usualMeaning(name, dialect);
  const template = `--assume '${name}=(${parametersOf(definition)}) => …'`;
  const advice = usual
    ? `if it has the usual meaning, try --assume ${name}=${usual}; else ${template}`
    : `try ${template}`;
  return new Refusal(reason, {
    ...specifics,
    nextStep: reason === 'never-throws' ? `make it throw; or, ${advice}` : advice,
  });
}
