import io
import zipfile

import pytest

from sohp.reader import read_bytes


@pytest.fixture
def read():
    """Read text as if it were pasted."""
    return lambda text, column=None, **options: read_bytes(text.encode(), "", column, **options)


@pytest.fixture
def pairs():
    """A reading as {"2020-01-31": value}, with None for a missing value."""
    return lambda reading: {
        str(when).removesuffix(" 00:00:00"): None if value != value else value
        for when, value in reading.series.items()
    }


@pytest.fixture
def zipped():
    def build(members, method=zipfile.ZIP_DEFLATED):
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", method) as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        return buffer.getvalue()

    return build
