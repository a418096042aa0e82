import pytest

from tests.harness import chromium
from tests.harness.host import hosted
from tests.harness.page import LAPTOP, Dashboard, new_context
from tests.harness.standin import Listing, StandIn, made_up_closes

CLIPBOARD = ["clipboard-read", "clipboard-write"]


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
    # A failure is not remembered, so that no test waits for that to pass.
    with hosted(yahoo, SOHP_DEADLINE_SECONDS="2.5", SOHP_FAILURE_SECONDS="0") as running:
        yield running


@pytest.fixture(scope="session")
def contexts():
    """Shared between tests, since a browser that has compiled plotly loads the page in half the time."""
    return {}


@pytest.fixture
def visit(browser, contexts, host, yahoo):
    """Opens an address in a new tab. No page may log an error or ask another host."""
    pages = []

    def open_(address="source=sample", size=LAPTOP, color_scheme="light", **options):
        kind = repr((size, options))
        if kind not in contexts:
            contexts[kind] = new_context(browser, size, **{"permissions": CLIPBOARD, **options})
        url = address if "://" in address else f"{host.url}/?{address}"
        pages.append(Dashboard(contexts[kind], url, color_scheme))
        return pages[-1]

    yield open_
    yahoo.behave("ok")
    for page in pages:
        page.page.close()
    assert [fault for page in pages for fault in page.faults] == []
