from nose import SkipTest
from nose.tools import assert_equal, eq_, with_setup

from tracing import note

SIZES = {'a': 1, 'b': 2}
LOADED = []


def setup():
    LOADED.extend([1, 2, 3])


def check(*values):
    note('check', *values)


def check_odd(number):
    note('odd', number)
    eq_(number % 2, 1)


def skip():
    raise SkipTest


@with_setup(lambda: note('before a case'), lambda: note('after a case'))
def check_wrapped(number):
    note('wrapped', number)


class TestMethods(object):
    count = 0

    def setUp(self):
        note('setUp')

    def tearDown(self):
        note('tearDown')

    def check(self, number):
        self.count += 1
        note('method', number, self.count)

    def test_filtered(self):
        for number in range(4):
            if number % 2:
                yield self.check, number

    def test_loaded(self):
        for number in LOADED:
            yield self.check, number

    def test_loop(self):
        for number in [1, 2]:
            yield self.check, number


def test_nested_loops():
    """Two loops."""
    def local(*values):
        note('local', *values)

    for name, size in sorted(SIZES.items()):
        for flag in True, False:
            # Twice the size.
            double = size * 2
            yield (local, name,
                   double, flag)


def test_rows_fails():
    yield check_odd, 2
    yield check_odd, 3


def test_assertions():
    for text, size in zip('ab', [1, 1]):
        yield assert_equal, len(text), size


def test_dependent_loops():
    for size in (1, 2):
        for index in range(size):
            yield check, size, index


def test_several_checks():
    yield check, 'first'
    yield check_odd, 5


def test_after_setup_fails():
    for number in LOADED:
        yield check_odd, number


def test_growing():
    items = []
    for number in (1, 2):
        items.append(number)
        yield check, items


def test_closure():
    for number in (1, 2):
        if number:
            yield (lambda: check(number),)


def test_all_skips():
    for _ in LOADED:
        yield skip


def test_wrapped_check():
    for number in (1, 2):
        yield check_wrapped, number


@with_setup(lambda: note('before all'), lambda: note('after all'))
def test_wrapped_generator():
    yield eq_, 1, 1
    yield check, 'inside'
