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
