import doctest
import re

import pytest

from sohp.analysis.settings import PARAMETERS
from tests.harness.host import ROOT


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["docs/api.md", "docs/analysis.md"])
def test_a_pages_examples_print_what_they_show(page):
    blocks = re.findall(r"```pycon\n(.*?)```", text(page), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted > 0
    assert failed == 0


def test_the_readmes_example_runs(capsys):
    exec(re.search(r"```python\n(.*?)```", text("README.md"), re.DOTALL)[1], {})
    assert capsys.readouterr().out.startswith("4 ")


def test_every_parameter_is_documented():
    assert [name for name in PARAMETERS if f"`{name}`" not in text("docs/links.md")] == []
