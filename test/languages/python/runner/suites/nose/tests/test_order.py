from tracing import note

seen = []


def test_last():
    note('seen', seen)


class TestSteps(object):
    def test_2(self):
        seen.append(2)

    def test_1(self):
        seen.append(1)
