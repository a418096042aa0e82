"""Read a series from a file or pasted text.

The stages, in order: `containers`, `text` and `workbook` turn bytes into a `grid` of cells; `axis`,
`sections`, `headers`, `panels` and `tables` find the series in it; `choice` picks one; `observations` reads
it, with `dates` and `numbers`.
"""

from sohp.data.files.choice import ColumnError
from sohp.data.files.limits import FILE_LIMITS, PAGE_LIMITS, Limits
from sohp.data.files.reader import Reading, read_bytes, read_series

__all__ = ["FILE_LIMITS", "PAGE_LIMITS", "ColumnError", "Limits", "Reading", "read_bytes", "read_series"]
