"""Another import path for the file reader, `sohp.reader`."""

from sohp.reader import FILE_LIMITS, PAGE_LIMITS, ColumnError, Limits, Reading, read_bytes, read_series

__all__ = ["FILE_LIMITS", "PAGE_LIMITS", "ColumnError", "Limits", "Reading", "read_bytes", "read_series"]
