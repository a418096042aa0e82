import threading
from concurrent.futures import ThreadPoolExecutor, as_completed

import pytest

from sohp.data import fetcher
from sohp.errors import BusyError
from sohp.gate import Gate

KEYS = list("abcdefgh")


def test_a_view_of_eight_series_waits_in_one_place_and_shares_its_downloads(monkeypatch):
    monkeypatch.setenv("SOHP_OFFLINE", "0")
    monkeypatch.setattr(fetcher, "_waiting", Gate("other downloads", slots=2))
    answer, downloads = threading.Event(), []

    def download(key):
        downloads.append(key)
        answer.wait(20)
        return key.upper()

    source = fetcher.Fetcher("Somewhere", download, slots=4)

    def view():
        with fetcher.side_by_side(7) as pool:
            others = [pool.submit(source.fetch, key) for key in KEYS[1:]]
            return [source.fetch(KEYS[0]), *(other.result() for other in others)]

    with ThreadPoolExecutor(3) as visitors:
        views = [visitors.submit(view) for _ in range(3)]
        refused = next(as_completed(views))
        answer.set()
    with pytest.raises(BusyError):
        refused.result()
    assert [view.result() for view in views if view is not refused] == [list("ABCDEFGH")] * 2
    assert sorted(downloads) == KEYS
    assert view() == list("ABCDEFGH")  # the places are free again
