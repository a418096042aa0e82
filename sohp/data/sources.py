"""The table of sources, by their name in an address."""

from collections.abc import Callable

from sohp.data import fred, samples, simulated, upload, yahoo
from sohp.data.dataset import Dataset, Order

SOURCES: dict[str, Callable[[Order], Dataset]] = {
    "sample": samples.load,
    "yahoo": yahoo.load,
    "fred": fred.load,
    "simulated": simulated.load,
    "upload": upload.load,
}
DEFAULT_IDS = {"sample": "sp500", "simulated": "random-walk"}
