from spec import Spec

from tracing import note


class Integration(Spec):
    def setup(self):
        note('integration setup')

    def teardown(self):
        note('integration teardown')

    def helper(self):
        return 1


def test_data():
    note('never')
