// Generators of operand expressions that record the order of their effects in `log`.
import fc from 'fast-check';

export const SEED = 20261220;

export const PRELUDE = `
const log = [];
let n = 1;
const v = (tag, value) => (log.push(tag), value);
const bump = () => ++n;
const o = { get g() { log.push('g'); return n++; }, none: null, list: [1, 2], self() { return this === o; } };
`;

const BINARY = '+ - * ** % < <= > == != === !== & | ^ << >>> && || ??'.split(' ');
const ATOMS = [
  '0',
  '1',
  '2.5',
  "'a'",
  "'1'",
  'true',
  'null',
  'undefined',
  'n',
  'n++',
  '(n = 2)',
  'bump()',
  'o.g',
  'o.none?.x.y',
  'o?.list?.length',
  'o.self()',
  '`${n}`',
  'o.list.pop()',
  'o.list',
];

/** Each is `{ text, isAtom }`. Parts are always parenthesised and the whole never is, so every precedence comes out on top. */
export const expression = fc
  .letrec((tie) => {
    const part = tie('any').map(({ text, isAtom }) => (isAtom ? text : `(${text})`));
    const compound = (parts, write) =>
      fc.tuple(...parts).map((values) => ({ text: write(...values), isAtom: false }));
    return {
      any: fc.oneof(
        { maxDepth: 3, depthSize: 'small' },
        fc.constantFrom(...ATOMS).map((text) => ({ text, isAtom: true })),
        fc
          .tuple(fc.nat(99), part)
          .map(([tag, value]) => ({ text: `v(${tag}, ${value})`, isAtom: true })),
        compound(
          [part, fc.constantFrom(...BINARY), part],
          (a, operator, b) => `${a} ${operator} ${b}`,
        ),
        compound(
          [fc.constantFrom('!', '- ', 'typeof ', 'void ', '~'), part],
          (operator, a) => operator + a,
        ),
        compound([part, part, part], (a, b, c) => `${a} ? ${b} : ${c}`),
        compound([part], (a) => `n = ${a}`),
        compound([part], (a) => `${a} in o`),
        compound([part, part], (a, b) => `(${a}, ${b})`),
      ),
    };
  })
  .any.map(({ text }) => text);

export const trivia = fc.constantFrom(
  '',
  ' ',
  '\n  ',
  ' /* c */ ',
  ' // c\n',
  '\r\n\t',
  '/* a\n b */',
);
