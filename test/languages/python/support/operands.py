"""Values that tell one comparison from another, and a log of the order of evaluation."""
import re
import warnings
from collections import OrderedDict, UserList
from decimal import Decimal

log = []
inf, nan = float("inf"), float("nan")


def seen(label, value):
    log.append(label)
    return value


class Odd:
    """Answers == and != as it is told to."""

    def __init__(self, equal, unequal):
        self.equal, self.unequal = equal, unequal

    def __eq__(self, other):
        return self.equal

    def __ne__(self, other):
        return self.unequal

    __hash__ = object.__hash__


class OddList(Odd, list):
    pass


class OddDict(Odd, dict):
    pass


class OddText(str):
    def __ne__(self, other):
        return True


class Holder:
    number = 5

    @property
    def broken(self):
        raise ValueError("literal")

    def fail(self, *args, **kwargs):
        raise ValueError("literal")


def fail(*args, **kwargs):
    log.append("called")
    raise ValueError("literal")


def succeed(*args, **kwargs):
    log.append("called")


def warn(*args, **kwargs):
    warnings.warn("literal", UserWarning)


both, neither, always, never = Odd(True, True), Odd(False, False), Odd(True, False), Odd(False, True)
holder, half, empty, word, pair = Holder(), Decimal("0.5"), "", "abc", [1, 2]
pattern = re.compile("b")
