class Till(object):
    def setup(self):
        self.total = 0
