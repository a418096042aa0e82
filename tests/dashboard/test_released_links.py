"""Links from release 15c793a keep their numbers.

released_links.json was made by running that release: it is `digest` of what its /data.csv gave for each
link. The uploads are seeded random walks, as it packed them. Never remake the file with later code.
"""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

FROZEN = json.loads(Path(__file__).with_name("released_links.json").read_text())


def digest(text):
    """The rows and end dates, and each column's blanks, sum weighted by position, and last value."""
    table = pd.read_csv(io.StringIO(text), index_col="date", dtype={"date": str})
    weights = np.linspace(1, 2, len(table))
    columns = {
        name: [int(column.isna().sum()), (column.abs() * weights).sum(), column.dropna().iloc[-1]]
        for name, column in table.items()
    }
    return {"rows": [len(table), table.index[0], table.index[-1]], **columns}


@pytest.mark.parametrize("link", FROZEN["links"])
def test_a_released_link_gives_the_released_numbers(client, link):
    query, _, upload = link.partition("#")
    reply = client.post(f"/data.csv?{query}", data=FROZEN["uploads"].get(upload, ""))
    found, released = digest(reply.text), FROZEN["links"][link]
    assert (list(found), found["rows"]) == (list(released), released["rows"])
    for name in list(found)[1:]:
        np.testing.assert_allclose(found[name], released[name], rtol=1e-8, atol=1e-10, err_msg=name)
