import doctest

import pytest

from sohp.filters import one_sided, streams, turns, two_sided


@pytest.mark.parametrize("module", [one_sided, two_sided, streams, turns])
def test_the_docstring_examples_print_what_they_show(module):
    failed, attempted = doctest.testmod(module)
    assert attempted > 0
    assert failed == 0
