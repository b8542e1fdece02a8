from nose.tools import *

from tracing import note


class Base(object):
    @classmethod
    def setupAll(cls):
        note('Base.setupAll', cls.__name__)

    def setUp(self):
        note('Base.setUp')
        self.items = [1]

    def tearDown(self):
        note('Base.tearDown')


class Mixin(object):
    def setUp(self):
        note('Mixin.setUp')


def setup():
    note('shared module setup')


@nottest
def test_helper(value):
    note('helper', value)


def start():
    note('start')


with_server = with_setup(start, lambda: note('stop'))
