import base64
import zlib
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

from sohp.data import upload
from sohp.data.dataset import Order
from sohp.data.packing import MAX_VALUES, pack, unpack
from sohp.errors import InputError, LimitError

# Links that people hold. These must open in every later release.
DATED_V1 = (
    "v1.eJyrVspLzE1VslIKzS0-vKSkKlXh5ZSGp1PWKekopWXmgCSKE3NSi_UqcoorgGJ5-SWpxUBB_7xUBRBbT6mWK1rXyNTM1FLH0"
    "kjH0kDH0hDIiOWKNjQw1DPVySvNydHRNdAz1DFM1TXXMTQyNjE1M7fQs4wFAOgsJKU"
)
UNDATED_V1 = "v1.eJyrruXKK83J4Yo21jPQMQRiEz2DWABFFQWK"


def word(lines):
    return "v1." + base64.urlsafe_b64encode(zlib.compress(lines)).decode().rstrip("=")


def test_a_version_1_link_opens_whole():
    dataset = upload.load(Order(data=DATED_V1))
    np.testing.assert_array_equal(dataset.series, [101.5, np.nan, -0.1, 1e-7, 12345678.9])
    assert list(dataset.series.index) == list(pd.date_range("1899-10-01", periods=5, freq="QS"))
    assert (dataset.name, dataset.origin) == ("Umsätze 销售", "Uploaded file sales.xlsx")
    assert [notice.text for notice in dataset.notices] == ["One note."]
    assert upload.load(Order(data=UNDATED_V1)).series.to_dict() == {1: 3, 2: 1, 3: 4}


@pytest.mark.parametrize("seed", range(20))
def test_any_series_comes_back_bit_for_bit(seed):
    random = np.random.default_rng(seed)
    length = random.integers(3, 200)
    values = random.standard_normal(length) * 10.0 ** random.integers(-300, 300, length)
    values[random.random(length) < 0.1] = np.nan
    days = np.datetime64("1500-01-01") + np.cumsum(random.integers(1, 2_000, length))
    series, labels = unpack(pack(pd.Series(values, pd.DatetimeIndex(days)), {"name": 'a\n"b"'}))
    np.testing.assert_array_equal(series, values)
    np.testing.assert_array_equal(series.index, days)
    assert labels == {"name": 'a\n"b"'}


def test_a_link_cut_anywhere_says_that_it_is_truncated():
    for length in range(len(DATED_V1)):
        with pytest.raises(InputError, match="truncated"):
            upload.load(Order(data=DATED_V1[:length]))


def test_a_changed_character_never_gives_other_data():
    for at in range(3, len(DATED_V1) - 1):
        other = "A" if DATED_V1[at] != "A" else "B"
        with suppress(InputError):  # only a change to padding bits gets past the checksum
            assert unpack(DATED_V1[:at] + other + DATED_V1[at + 1 :])[0].equals(unpack(DATED_V1)[0])


@pytest.mark.parametrize(
    "lines",
    [
        b"[]\nnull\n[1,2,3]",
        b'{"name":1}\nnull\n[1,2,3]',
        b"{}\n[1,1]\n[1,2,3]",
        b"{}\n[1,0,1]\n[1,2,3]",
        b"{}\n[1,null,1]\n[1,2,3]",
        b"{}\n[9e9,1,1]\n[1,2,3]",
        b"{}\nnull\n[[1],[2],[3]]",
        b"{}\nnull\n[1e999,2,3]",
        b"{}",
    ],
)
def test_content_that_is_no_series_is_called_damaged(lines):
    with pytest.raises(InputError, match="damaged"):
        unpack(word(lines))


@pytest.mark.parametrize("count", [MAX_VALUES + 1, 10_000_000])
def test_a_small_link_cannot_unpack_past_the_limit(count):
    with pytest.raises(LimitError, match="250,000"):
        unpack(word(b"{}\nnull\n[" + b"1," * (count - 1) + b"1]"))


def test_a_later_version_asks_for_a_newer_release():
    with pytest.raises(InputError, match="newer release"):
        unpack("v2.abc")
