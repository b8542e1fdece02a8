import { convert, require } from './product.mjs';

const HARNESS = `
const verdicts = [];
const id = (value) => value;
const attempt = (run) => { try { run(); verdicts.push(true); } catch { verdicts.push(false); } };
class Custom extends Error {}
const thrower = (error) => () => { throw error; };`;

export const programOf = (calls, prelude = '') =>
  `${prelude}${HARNESS}\n${calls.map((call) => `attempt(() => { ${call}; });`).join('\n')}\nreturn verdicts;\n`;

/** Runs a program that this test suite wrote, with the helpers as its globals. */
export const runProgram = (code, helpers = {}) =>
  new Function('require', ...Object.keys(helpers), code)(require, ...Object.values(helpers));

/** Whether each call passes once converted, with no helper at hand. Throws if one is left. */
export function convertedVerdicts(calls, options, prelude) {
  const source = programOf(calls, prelude);
  const { code, findings } = convert(source, 'verdicts.cjs', options);
  const left = findings.find(({ status }) => status === 'left');
  if (left) throw new Error(`${source.slice(left.start, left.end)} was left: ${left.message}`);
  if (findings.length < calls.length) throw new Error('a call was not found');
  return runProgram(code);
}

/** Each argument list as literals, behind calls that hide them, half hidden, and in variables. */
export function spellings(callee, argumentLists) {
  return argumentLists.flatMap((args) => {
    const hidden = (isHidden) =>
      `${callee}(${args.map((arg, index) => (isHidden(index) ? `id(${arg})` : arg)).join(', ')})`;
    const variables = args.map((arg, index) => `const v${index} = id(${arg}); `).join('');
    return [
      hidden(() => false),
      hidden(() => true),
      hidden((index) => index === 0),
      `${variables}${callee}(${args.map((_, index) => `v${index}`).join(', ')})`,
    ];
  });
}

export const product = (...pools) =>
  pools.reduce(
    (lists, pool) => lists.flatMap((list) => pool.map((value) => [...list, value])),
    [[]],
  );

export const disagreements = (calls, expected, actual) =>
  calls.flatMap((call, index) =>
    expected[index] === actual[index] ? [] : `${call} should ${expected[index] ? 'pass' : 'fail'}`,
  );
