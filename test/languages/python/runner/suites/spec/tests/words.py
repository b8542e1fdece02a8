import sys

from spec import Spec, raises, skip

from tracing import note


class Word(Spec):
    def has_letters(self):
        note('letters')

    class lookup:
        def setup(self):
            self.words = {}

        @raises(KeyError)
        def misses(self):
            self.words[note('lookup')]

        def one_day_skips(self):
            skip()


class WordInCapitals(Word):
    def is_loud(self):
        note('loud')


class Words(Spec):
    class in_a_sentence:
        def setup(self):
            self.count = 3

        class of_prose:
            def are_counted(self):
                note('count', self.count, sys.stdin.read(0))
