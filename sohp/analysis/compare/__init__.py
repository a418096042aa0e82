"""Several series side by side: `fetch_all` gets them, `compare` filters them alike and takes their facts."""

from sohp.analysis.compare.comparison import Comparison, compare
from sohp.analysis.compare.entries import Entry, download_all, fetch_all, leader, repacked, unpacked
from sohp.analysis.compare.findings import cautions, headline, notes
from sohp.analysis.compare.members import Member
from sohp.analysis.compare.table import cycles_csv, facts_csv

__all__ = [
    "Comparison",
    "Entry",
    "Member",
    "cautions",
    "compare",
    "cycles_csv",
    "download_all",
    "facts_csv",
    "fetch_all",
    "headline",
    "leader",
    "notes",
    "repacked",
    "unpacked",
]
