/** A passing test with asserts in every kind of place, and code that never runs around them. */
export const PARTLY_COVERED = `
function never(x) {
  x += 1;
  assert(x > 0 && x < 10, 'in range');
  return x;
}
const short = (x) => assert(x === 1 || never(x)), unused = (x) => assert(x);
class Box {
  constructor(size) { assert(size > 0 ? true : never(size)); this.size = size; }
  open() {
    assert(this.size);
  }
}
it('one', () => {
  assert(typeof never === 'function' && unused !== short, 'é 😀');
  short(1);
  const all = (list, test) => list.every(test);
  assert(all([], (item) => item > 0));
  assert(
    new Box(2).size === 2 ||
      never(3),
  );
  if (!short) {
    assert(false);
  }
  for (const n of [1, 2]) assert.ok(n ?? never(n));
});
function last() {
  return 1;
}
`;

/** Each call of `place` prints where its function threw, frame by frame. */
export const THROWING = `
const place = (run) => {
  try { run(); } catch (error) { console.log('at', error.stack.match(/a\\.test\\.\\w+:\\d+:\\d+/g).slice(0, 3).join(' ')); }
};
const one = 1, o = { boom }, nothing = null;
function boom() { assert(one === 1); throw new Error('boom'); }
it('throws', () => {
  place(() => assert(one === 2));
  place(() => { assert(one); assert.ok(one > 1, 'why'); });
  place(() => assert(boom(one)));
  place(() => assert(one + 1 === o.boom(one)));
  place(() => assert(one && nothing.length > 0));
  place(() => assert([one].every((n) => n < boom())));
  place(() => assert(one === new boom(one)));
  place(() => assert(one === 1, boom()));
  place(() => assert(one === undeclared));
  place(() => assert(one(one)));
  place(() => assert(o[boom.name]()));
  place(() => assert(
    one === 3,
  ));
});
`;
export const placesIn = ({ output }) => output.match(/(?<=\bat )a\.test\..*/g);
