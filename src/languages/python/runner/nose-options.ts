// The options of [nosetests], in pytest's terms.
import { markNameOf } from './marks';
import type { NoseConfig } from './nose-config';

export interface Carried {
  addopts: string[];
  /** Other keys of pytest's config. */
  values: [key: string, items: string[]][];
  /** Options without an equivalent. */
  rest: string[];
}

/** Those that choose tests are met by the patterns and paths. pytest always explains a failure. */
const MET =
  /^(where|tests|(test)?match|include|exclude(-dir)?|ignore-files|(no)?exe|all-modules|detailed-errors|failure-detail|xunit-file|with-spec(plugin)?|with-doctest|doctest-(tests|extension|options))$/;
const FLAGS = new Map([
  ['verbose', '-v'],
  ['quiet', '-q'],
  ['nocapture', '-s'],
  ['stop', '-x'],
  ['pdb', '--pdb'],
  ['pdb-failures', '--pdb'],
  ['nologcapture', '-p no:logging'],
]);
const DOCTEST_FLAG =
  /^\+(ELLIPSIS|NORMALIZE_WHITESPACE|IGNORE_EXCEPTION_DETAIL|DONT_ACCEPT_(?:TRUE_FOR_1|BLANKLINE))$/;
const KEYS = new Map([
  ['logging-level', 'log_level'],
  ['logging-datefmt', 'log_date_format'],
]);

/** `!slow,db` and `not slow and db`. A comparison of values has no form. */
function markExpression(option: string, value: string): string | undefined {
  if (option === 'eval-attr')
    return /^[\w\s()]+$/.test(value)
      ? value.replace(/\b(?!(and|or|not)\b)\w+/g, markNameOf)
      : undefined;
  if (!/^!?\w+(\s*,\s*!?\w+)*$/.test(value)) return undefined;
  return value
    .replace(/\w+/g, markNameOf)
    .replace(/\s*,\s*/g, ' and ')
    .replaceAll('!', 'not ');
}

function flagFor(config: NoseConfig, option: string, value: string): string | undefined {
  if (option === 'verbosity') return Number(value) > 1 ? '-v' : '';
  if (option === 'with-xunit')
    return `--junitxml=${config.options.get('xunit-file') ?? 'nosetests.xml'}`;
  if (option !== 'attr' && option !== 'eval-attr') return FLAGS.get(option);
  const expression = markExpression(option, value);
  return expression && `-m "${expression}"`;
}

export const doctestFlagsOf = (config: NoseConfig): string[] =>
  config.list('doctest-options').flatMap((one) => DOCTEST_FLAG.exec(one)?.[1] ?? []);

export function carriedOptions(config: NoseConfig): Carried {
  const carried: Carried = { addopts: [], values: [], rest: [...config.unread] };
  for (const [option, value] of config.options) {
    if (MET.test(option) || /^(0|false|no|off|)$/i.test(value)) continue;
    const flag = flagFor(config, option, value);
    const key = KEYS.get(option);
    if (key) carried.values.push([key, [value]]);
    else if (flag === undefined) carried.rest.push(option);
    else if (flag && !carried.addopts.includes(flag)) carried.addopts.push(flag);
  }
  const flags = config
    .list('doctest-options')
    .filter((one) => one.startsWith('+') && !DOCTEST_FLAG.test(one));
  carried.rest.push(...flags.map((one) => `doctest-options=${one}`));
  return carried;
}
