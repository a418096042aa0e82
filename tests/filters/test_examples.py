import doctest
import re
from pathlib import Path

import pytest

from sohp.filters import one_sided, streams, two_sided

API_PAGE = Path(__file__).resolve().parents[2] / "docs" / "api.md"


@pytest.mark.parametrize("module", [one_sided, two_sided, streams])
def test_the_docstring_examples_print_what_they_show(module):
    failed, attempted = doctest.testmod(module)
    assert attempted > 0
    assert failed == 0


def test_the_examples_of_the_api_page_print_what_they_show():
    blocks = re.findall(r"```pycon\n(.*?)```", API_PAGE.read_text(encoding="utf-8"), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, API_PAGE.name, str(API_PAGE), 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted > 0
    assert failed == 0
