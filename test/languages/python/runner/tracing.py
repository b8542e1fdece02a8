import os


def note(*values):
    with open(os.environ['TRACE'], 'a') as trace:
        trace.write(repr(values) + '\n')
