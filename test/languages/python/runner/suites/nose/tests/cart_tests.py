from tracing import note


class CartTests(object):
    def test_not_collected(self):
        note('never')


class Cart_Test(object):
    def adding_test(self):
        note('adding')

    def _private_test(self):
        note('never')


def TestUpperCase():
    note('upper case')


def check_test_sum_fails():
    note('sum')
    assert 1 + 1 == 3
