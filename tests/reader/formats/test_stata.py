import io

import numpy as np
import pandas as pd
import pytest

from sohp.errors import InputError
from sohp.reader import read_bytes, read_each

QUARTERS = pd.date_range("2019-01-01", periods=3, freq="QS")


def stata(version):
    frame = pd.DataFrame(
        {
            "country": pd.Categorical(["France"] * 3 + ["Côte d'Ivoire"] * 3),
            "qdate": [*QUARTERS] * 2,
            "rgdp": np.array([1.125, 2.345, 3.456, 1.1, np.nan, 3.3], np.float32),
        }
    )
    buffer = io.BytesIO()
    options = {"convert_dates": {"qdate": "tq"}, "variable_labels": {"rgdp": "Real GDP"}}
    frame.to_stata(buffer, write_index=False, version=version, **options)
    return buffer.getvalue()


@pytest.mark.parametrize("version", [114, 118])
def test_a_stata_panel_keeps_its_labels_dates_and_decimals(version):
    file = read_each(stata(version))
    france, ivory = file
    assert file.columns == ("France", "Côte d'Ivoire")
    assert list(france.series.index) == list(QUARTERS)
    assert list(france.series) == [1.125, 2.345, 3.456]
    assert list(ivory.series.fillna(0)) == [1.1, 0, 3.3]
    assert file.read("France · Real GDP").column == file.read("France · rgdp").column == "France"


def test_a_cut_stata_file_is_told_as_such():
    with pytest.raises(InputError, match="damaged Stata file"):
        read_bytes(stata(118)[:200])
