"""One view's numbers: the prepared series, and each chosen filter's run on it."""

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from sohp.analysis.catalog import FILTERS, Filter
from sohp.analysis.settings import Settings
from sohp.data.dataset import Chronology, Dataset, Notice, Order
from sohp.data.prepare import Prepared, prepare
from sohp.data.sources import SOURCES
from sohp.errors import InputError, Remedy
from sohp.filters import default_lambda
from sohp.frequency import FREQUENCIES

# A change of λ leaves the preparation as it was. An entry lives only as long as its dataset.
_last_prepared: WeakKeyDictionary[Dataset, tuple[dict[str, Any], Prepared]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Run:
    """One filter's result, and the call that gave it."""

    filter: Filter
    arguments: Mapping[str, Any]
    trend: np.ndarray
    cycle: np.ndarray
    n: int | None  # passes, for the filters that repeat
    capped: bool
    seconds: float

    @property
    def label(self) -> str:
        return self.filter.label if self.n is None else f"{self.filter.label} (n = {self.n})"

    def on(self, y: np.ndarray) -> np.ndarray:
        """This filter's trend of other data, with its passes held fixed."""
        fixed = {} if self.n is None else {"n": self.n}
        return np.asarray(self.filter.function(y, **{**self.arguments, **fixed}).trend)


@dataclass(frozen=True, eq=False)
class Analysis:
    settings: Settings
    dataset: Dataset
    series: Prepared
    lamb: float
    runs: Mapping[str, Run]
    notices: tuple[Notice, ...]
    stages: Mapping[str, float] = field(default_factory=dict)  # seconds spent before filtering, if timed

    @property
    def title(self) -> str:
        series = self.series
        if not series.dated:
            return f"{self.dataset.name}, {len(series.y):,} observations"
        years = dict.fromkeys(str(day)[:4] for day in series.dates[[0, -1]])
        return ", ".join(filter(None, (self.dataset.name, series.frequency, "–".join(years))))

    @property
    def credit(self) -> str:
        """Where the data came from, and how current it is."""
        dataset = self.dataset
        if dataset.fetched is None:
            return dataset.origin
        return f"{dataset.origin}, as of {dataset.span[1]}"

    @property
    def chronology(self) -> Chronology:
        return (self.settings.recessions or self.dataset.recessions) if self.series.dated else "none"

    @property
    def flip(self) -> bool:
        """Whether the series rises in recessions."""
        return self.dataset.flip if self.settings.flip is None else self.settings.flip

    @property
    def hp_family(self) -> dict[str, Run]:
        return {key: run for key, run in self.runs.items() if not run.filter.rival}

    def table(self) -> pd.DataFrame:
        """The numbers of `/data.csv`. Trends and cycles are in the units of `y`."""
        columns = {"value": self.series.values, "y": self.series.y}
        for key, run in self.runs.items():
            columns |= {f"{key}_trend": run.trend, f"{key}_cycle": run.cycle}
        if self.series.truth is not None:
            columns["true_trend"] = self.series.truth
        return pd.DataFrame(columns, self.series.index)


def fetch(settings: Settings, data: str = "") -> Dataset:
    """The settings' series as its source has it. `data` is an upload, as packed in a link."""
    return SOURCES[settings.source](Order(settings.id, settings.seed, data))


def prepared(settings: Settings, dataset: Dataset) -> Prepared:
    options = {name: getattr(settings, name) for name in ("freq", "start", "end", "log", "agg")}
    last = _last_prepared.get(dataset)
    if last is None or last[0] != options:
        last = _last_prepared[dataset] = options, prepare(dataset, **options)
    return last[1]


def load_series(*, data: str = "", **settings: Any) -> pd.Series:
    """The series that a view filters, such as `load_series(source="fred", id="GDPC1", log=True)`."""
    chosen = Settings(**settings)
    dataset = fetch(chosen, data)
    series = prepared(chosen, dataset)
    return pd.Series(series.y, series.index, name=dataset.name)


def analyse(settings: Settings, dataset: Dataset | None = None, series: Prepared | None = None) -> Analysis:
    """Fetch, prepare and filter. A caller that already has the dataset or the series passes it."""
    dataset = dataset or fetch(settings)
    series = series or prepared(settings, dataset)
    lamb = _smoothing(settings, series)
    known = {**vars(settings), "lamb": lamb, "per_year": series.per_year}
    runs, notices = {}, [*dataset.notices, *series.notices]
    for key in settings.filters:
        entry = FILTERS[key]
        try:
            runs[key] = _run(entry, series.y, known)
        except InputError as error:
            if not entry.rival:
                raise
            notices.append(Notice(f"{entry.name} ({entry.label}) is left out: {error}."))
        else:
            notices += _run_notices(runs[key], series)
    return Analysis(settings, dataset, series, lamb, runs, tuple(notices))


def _smoothing(settings: Settings, series: Prepared) -> float:
    if settings.lamb is not None:
        return settings.lamb
    if series.per_year is None:
        raise InputError(
            "These numbers have no dates, so give their frequency or the smoothing (lambda).",
            *(Remedy(name.capitalize(), {"freq": name, "lambda": ""}) for name in FREQUENCIES),
        )
    return default_lambda(series.per_year)


def _run(entry: Filter, y: np.ndarray, known: Mapping[str, Any]) -> Run:
    if entry.rival and known["per_year"] is None:
        raise InputError("it needs the series' frequency")
    arguments = {key: known[name] for key, name in entry.arguments.items() if known[name] is not None}
    began = time.perf_counter()
    result = entry.function(y, **arguments)
    seconds = time.perf_counter() - began
    passes, capped = getattr(result, "n", None), getattr(result, "capped", False)
    return Run(entry, arguments, result.trend, result.cycle, passes, capped, seconds)


def _run_notices(run: Run, series: Prepared) -> Iterator[Notice]:
    if run.capped:
        yield Notice(
            f"{run.filter.label} uses {run.n} passes: its rule had not settled when the search reached "
            "its limit. You can set the passes yourself."
        )
    if run.filter.rival and np.isnan(series.y).any():
        yield Notice(f"{run.filter.label} cannot skip a gap, so it sees a straight line across each one.")
