from shop import *
from tests.test_zone import *


def test_has_the_imported_fixture():
    note('starred')
