from spec import Spec, eq_, hide, raises, skip

from tracing import note


class Shape_(Spec):
    def setup(self):
        note('shape setup')
        self.sides = 4

    @hide
    def area(self):
        return self.sides * 2

    def has_sides(self):
        note('sides', self.sides)

    class when_drawn:
        def borrows_the_outer_setup(self):
            note('area', self.area())

        class in_red:
            def setup(self):
                note('red setup')
                self.colour = 'red'

            def has_both_fails(self):
                note(self.colour, self.sides)
                eq_(self.sides, 5)
