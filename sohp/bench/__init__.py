"""`sohp bench`: this engine beside other HP implementations, in one run."""

from sohp.bench.report import run

__all__ = ["run"]
