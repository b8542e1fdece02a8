import { UsageError } from '../model/errors';
import { CONFIG_NAME, type Config, type OptionSpec } from '../model/options';
import { CONFIG_KEYS } from './config-keys';

interface ValueKind {
  expected: string;
  accepts(value: unknown): boolean;
  schema: object;
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const TEXT = { type: 'string', minLength: 1 };
const LIST = { type: 'array', items: TEXT };

const KINDS = {
  text: { expected: 'a string', accepts: isText, schema: TEXT },
  flag: {
    expected: 'true or false',
    accepts: (value) => typeof value === 'boolean',
    schema: { type: 'boolean' },
  },
  list: { expected: 'a list of strings', accepts: isTextList, schema: LIST },
  meanings: {
    expected: 'an object',
    accepts: isRecord,
    schema: { type: 'object', additionalProperties: { anyOf: [TEXT, { ...LIST, minItems: 1 }] } },
  },
} satisfies Record<string, ValueKind>;

const kindOf = ({ value: choices }: OptionSpec): ValueKind =>
  typeof choices === 'string'
    ? KINDS[choices]
    : {
        expected: `one of ${choices.join(', ')}`,
        accepts: (value) => choices.includes(value as string),
        schema: { enum: choices },
      };

const KEYS: Record<string, OptionSpec> = {
  $schema: { description: 'Where editors find this schema.', value: 'text' },
  ...CONFIG_KEYS,
};

/** What schema.json holds. */
export const configSchema = (): object => ({
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: CONFIG_NAME,
  type: 'object',
  additionalProperties: false,
  properties: Object.fromEntries(
    Object.entries(KEYS).map(([key, spec]) => [
      key,
      { description: spec.description, ...kindOf(spec).schema, pattern: spec.pattern },
    ]),
  ),
});

export function checkSettings(data: unknown): Config {
  if (!isRecord(data)) throw new UsageError('must hold an object');
  for (const [key, value] of Object.entries(data)) {
    if (!Object.hasOwn(KEYS, key))
      throw new UsageError(
        `unknown key "${key}"; the keys are ${Object.keys(CONFIG_KEYS).join(', ')}`,
      );
    const { accepts, expected } = kindOf(KEYS[key]!);
    if (value !== undefined && !accepts(value))
      throw new UsageError(`"${key}" must be ${expected}, not ${JSON.stringify(value)}`);
  }
  for (const [name, meaning] of Object.entries(data.assume ?? {})) {
    const isValid = isText(meaning) || (isTextList(meaning) && (meaning as string[]).length > 0);
    if (!isValid)
      throw new UsageError(`assume "${name}" must be a name, a template or a list of templates`);
  }
  return data as Config;
}
