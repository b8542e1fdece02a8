import functools
import unittest

import shop
from nose import SkipTest
from nose.tools import eq_

from tests.bases import Base, Mixin, setup, test_helper
from tracing import note


def logged(function):
    @functools.wraps(function)
    def wrapper(*args):
        return function(*args)
    return wrapper


class TestAChild(Base):
    @classmethod
    def setupAll(cls):
        super(TestAChild, cls).setupAll()
        cls.price = 2

    def setUp(self):
        Base.setUp(self)
        self.till = shop.Till()
        self.till.setup()

    def test_a_fails(self):
        note('a')
        eq_(self.items, [])

    def test_b(self):
        test_helper(self.price + self.till.total)


class TestBMixed(Mixin):
    def test_plain(self):
        note('plain')


class TestCCase(Mixin, unittest.TestCase):
    @classmethod
    def setupClass(cls):
        note('TestCase.setupClass')

    def a_named_test(self):
        note('named')

    def test_case(self):
        note('case')


class TestDConstructor(object):
    def __init__(self):
        super(TestDConstructor, self).__init__()
        self.made = 1

    def test_made(self):
        note('made', self.made)


class TestEBoth(object):
    def __init__(self):
        self.made = 1

    def setup(self):
        self.made += 1

    def test_made(self):
        note('made', self.made)


class TestFDecorated(object):
    @logged
    def setup(self):
        note('decorated setup')

    def teardown(self, why='none'):
        note('teardown', why)

    def test_it(self):
        note('it')

    class TestNested(object):
        def test_not_collected(self):
            note('never')


class TestGSkipped(object):
    def setUp(self):
        raise SkipTest('later')

    def tearDown(self):
        note('never')

    def test_skips(self):
        note('never')


class TestHProduct(shop.Till):
    def test_total(self):
        note('total', self.total)


class _Abstract(unittest.TestCase):
    def test_size(self):
        note('size', self.size)


class TestISized(_Abstract):
    size = 3
