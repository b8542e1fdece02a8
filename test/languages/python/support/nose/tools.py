"""Stands in for nose.tools, which current Python cannot import: unittest's methods in snake case."""
import re
import unittest

_case = unittest.TestCase()
for _name in dir(_case):
    if re.fullmatch("assert[A-Z]\\w+", _name):
        globals()[re.sub("[A-Z]", "_\\g<0>", _name).lower()] = getattr(_case, _name)

ok_ = _case.assertTrue


def eq_(a, b, msg=None):
    _case.assertTrue(a == b, msg)


__all__ = [name for name in globals() if re.match("assert_|ok_|eq_", name)]
