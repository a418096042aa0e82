"""The series that the load and browser benchmarks run on, and their way of reporting."""

import argparse
from pathlib import Path

import pandas as pd

from sohp import read_series
from tests.harness.standin import made_up_closes


def data_argument() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("--data", type=Path, metavar="DIR", help="use DIR/sp500_daily.csv, not a random walk")
    return parser


def daily_closes(folder: Path | None) -> pd.Series:
    return read_series(folder / "sp500_daily.csv") if folder else made_up_closes(25_000)


def report(claim: str, figure: str, met: bool) -> None:
    print(f"{claim:<58} {figure:<42} {'met' if met else 'MISSED'}", flush=True)
