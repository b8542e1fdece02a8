class Till(object):
    def setup(self):
        self.total = 0


def run():
    raise RuntimeError('this runs the suite, and is not a part of it')


test = run
