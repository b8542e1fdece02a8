from tracing import note


def setUpPackage():
    note('package setup')


def teardown():
    note('package teardown')
