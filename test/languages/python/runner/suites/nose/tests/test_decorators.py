import functools
import time

import nose
from nose.plugins.attrib import attr
from nose.tools import TimeExpired, istest, make_decorator, timed, with_setup

from tests.bases import raises, with_server
from tracing import note


def setup_function():
    note('before')


def teardown_function():
    note('after')


def inner():
    note('inner')


def forgetful(function):
    def wrapper():
        function()
    return wrapper


def with_answer(function):
    @functools.wraps(function)
    def wrapper():
        function(42)
    return wrapper


def with_question(function):
    @make_decorator(function)
    def wrapper():
        function('why')
    return wrapper


def for_each(*values):
    def decorate(function):
        @make_decorator(function)
        def wrapper():
            for value in values:
                yield function, value
        return wrapper
    return decorate


class TestMethods(object):
    @istest
    def declared(self):
        note('declared method')

    @with_setup(inner)
    def test_no_fixture(self):
        note('nose ignores with_setup on a method')

    @raises(KeyError)
    def test_one_line(self): {}[note('one line')]


@with_answer
def test_given(answer):
    note('answer', answer)


@with_setup(setup_function, teardown_function)
@with_setup(setup=inner)
def test_stacked_fails():
    note('stacked')
    assert False


@with_server
@with_setup(inner)
def test_shared_decorator():
    note('shared')


@raises(KeyError, TypeError)  # either will do
def test_raises():
    """The docstring stays first."""
    # So does this comment.
    note("""two
    lines""")
    {}['k']


@raises(KeyError)
def test_no_error_fails():
    @raises(ValueError)
    def nested():
        int('x')
    note('nested', nested())


@raises(TimeExpired)
@timed(0.001)
def test_too_slow():
    note('slow')
    time.sleep(0.02)


@attr('slow', 'skip', speed='low', broken=False)
def test_marked():
    note('marked')


@attr('network')
def test_deselected():
    note('never')


@istest
def oddly_named():
    note('odd')


@forgetful
def test_renamed_by_its_decorator():
    note('never')


@with_question
def test_asked(question):
    note('question', question)


@for_each(1, 2)
def test_each(value):
    note('each', value)


def test_skips():
    raise nose.SkipTest


if __name__ == '__main__':
    nose.runmodule()
