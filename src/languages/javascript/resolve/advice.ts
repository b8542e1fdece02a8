// The next step for a helper that is left, in a form that can be pasted.
import type * as t from '@babel/types';
import type { DialectName } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import { DIALECTS } from '../dialects';
import type { Meaning } from '../meaning/meaning';
import { varied } from '../meaning/table';
import type { Definition } from '../reader';
import type { SourceFile } from '../syntax/source-file';
import type { Answer } from './answers';

const MESSAGE_NAME = /^(m(e)?s(sa)?g|text|desc|why|label|name|title|comment)/i;

const MAX_USUAL_PARAMETERS = 3;
/** The first that fits. A tolerance has no usual meaning. */
const BY_WORD: [RegExp, string][] = [
  [/_not_(?:\w+_)?(?:throws?|close|near|approx)/, ''],
  [/_(?:close|near|approx\w*|almost|fuzzy|roughly)(?:_|$)/, ''],
  [/_not_(?:\w+_)?(?:eq|equals?|equivalent|same)(?:_|$)/, 'assert_not_equal'],
  [/_(?:eql?|equals?|equivalent|same)(?:_|$)/, 'assert_equal'],
  [/^assert_throws$/, 'assert.throws'],
];

/** What to put after `--assume name=` for the meaning that the name usually has. */
function usualMeaning(name: string, dialect: DialectName): string | undefined {
  if (dialect !== 'nose' && DIALECTS[dialect].meanings.has(name)) return `${dialect}.${name}`;
  const snake = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, '_')
    .toLowerCase()
    .replace(/^(?:(?:assert|check|expect|verify|are)_)?(?!ok_|eq_)/, 'assert_')
    .replace(/^assert_(not_)?(?:deep_)?(?:equals|eq|equal)$/, 'assert_$1equal')
    .replace(/^assert_(?:is_)?(not_)?null$/, 'assert_is_$1none')
    .replace(/^assert_(?:same|strict_equals?)$/, 'assert_is')
    .replace(/^assert_ok$/, 'assert_true');
  if (DIALECTS.nose.meanings.has(snake)) return snake;
  return BY_WORD.find(([word]) => word.test(snake))?.[1];
}

function parametersOf(definition: t.Function | undefined): string[] {
  const names = (definition?.params ?? []).map((param) => {
    const id = param.type === 'AssignmentPattern' ? param.left : param;
    return id.type === 'Identifier' ? id.name : '';
  });
  return names.length && names.every(Boolean) ? names : ['a', 'b', 'msg'];
}

function adviceFor(name: string, dialect: DialectName, definition?: t.Function): string {
  const params = parametersOf(definition);
  const usual = usualMeaning(name.replace(/^.*\./, ''), dialect);
  const template = (body: string): string => `--assume '${name}=(${params.join(', ')}) => ${body}'`;
  if (!usual || params.length > MAX_USUAL_PARAMETERS) return `try ${template('…')}`;
  // Where the message comes first, the usual meaning is that of the other parameters.
  const stated = MESSAGE_NAME.test(params[0]!)
    ? params.length > 1 && template(`${usual}(${params.slice(1).join(', ')})`)
    : `--assume ${/\$/.test(name) ? `'${name}'` : name}=${usual}`;
  return stated
    ? `if it has the usual meaning, try ${stated}; else ${template('…')}`
    : `try ${template('…')}`;
}

/** Closure's tests have JsUnit's assertions, which take a comment first or none. */
const JS_UNIT: Record<string, [operands: string, condition: string]> = {
  assertEquals: ['a, b', 'a === b'],
  assertNotEquals: ['a, b', 'a !== b'],
  assertTrue: ['a', 'a === true'],
  assertFalse: ['a', 'a === false'],
  assertNull: ['a', 'a === null'],
  assertNotNull: ['a', 'a !== null'],
  assertUndefined: ['a', 'a === undefined'],
  assertNotUndefined: ['a', 'a !== undefined'],
};

function jsUnitAdvice(name: string, caller: SourceFile): string | undefined {
  if (!Object.hasOwn(JS_UNIT, name) || !/goog\.(testing|setTestOnly)/.test(caller.text))
    return undefined;
  const [operands, condition] = JS_UNIT[name]!;
  const flags = [operands, `msg, ${operands}`].map(
    (params) => `--assume '${name}=(${params}) => ${condition}'`,
  );
  return `if it is Closure's, try ${flags.join(' ')}`;
}

/** The answer's meaning, whose refusals name the definition and the `--assume` to try. */
export function withAdvice(
  { meaning, reading, statedAs }: Answer,
  name: string,
  dialect: DialectName,
  caller: SourceFile,
  definition?: Definition,
): Meaning | Refusal {
  const advise = (refusal: Refusal): Refusal => {
    const { reason, specifics } = refusal;
    if (reason !== 'not-understood' && reason !== 'never-throws') return refusal;
    const advice =
      jsUnitAdvice(name, caller) ?? adviceFor(statedAs ?? name, dialect, definition?.node);
    const nextStep =
      reason === 'not-understood'
        ? !reading && specifics.nextStep
          ? `${specifics.nextStep}; or, ${advice}`
          : advice
        : ((reading?.soft && specifics.nextStep) ?? `make it throw; or, ${advice}`);
    return new Refusal(reason, {
      definition: definition?.file.locate(definition.node),
      ...specifics,
      nextStep,
    });
  };
  if (meaning instanceof Refusal) return advise(meaning);
  if (!reading) return meaning;
  return varied(meaning, {
    read(args, context) {
      const read = meaning.read(args, context);
      return read instanceof Refusal ? advise(read) : read;
    },
  });
}
