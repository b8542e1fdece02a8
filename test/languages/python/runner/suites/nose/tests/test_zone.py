import unittest

from tracing import note


def setUp(module):
    note('zone setup', module.__name__)


class ZoneCase(unittest.TestCase):
    def test_generator_is_not_run(self):
        yield note, 'never'


class TestOnline(object):
    network = True

    def test_deselected(self):
        note('never')
