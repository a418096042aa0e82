import pytest

from tests.harness import chromium
from tests.harness.host import hosted
from tests.harness.page import LAPTOP, Dashboard
from tests.harness.standin import Listing, StandIn, made_up_closes


@pytest.fixture(scope="session")
def browser(require):
    require(chromium.find(), "Chromium on PATH")
    with chromium.launched() as launched:
        yield launched


@pytest.fixture(scope="session")
def yahoo():
    with StandIn() as stand_in:
        stand_in.listings["WALK"] = Listing("Walk Industries", made_up_closes(9_000))
        yield stand_in


@pytest.fixture(scope="session")
def host(browser, gunicorn, yahoo):
    with hosted(yahoo) as running:
        yield running


@pytest.fixture
def visit(browser, host, yahoo):
    """Opens an address in a fresh browser. No page may log an error or ask another host."""
    pages = []

    def open_(address="", size=LAPTOP, **options):
        pages.append(
            Dashboard(browser, address if "://" in address else f"{host.url}/?{address}", size, **options)
        )
        return pages[-1]

    yield open_
    yahoo.behave("ok")
    for page in pages:
        page.page.context.close()
    assert [fault for page in pages for fault in page.faults] == []
