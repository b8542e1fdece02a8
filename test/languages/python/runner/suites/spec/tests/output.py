import sys

from _support import Integration, test_data
from spec import assert_contains, trap

from tracing import note


class Output(Integration):
    @trap
    def goes_to_both_streams(self):
        print('out')
        sys.stderr.write('err')
        note(sys.stdout.getvalue(), sys.stdall.getvalue(), self.helper())
        assert_contains(sys.stderr.getvalue(), '^e')


def a_function():
    note('function')


def _helper():
    note('never')
