"""The table of filters. An entry here puts a filter in the chart, the summary, links and downloads."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from sohp.analysis.rivals import baxter_king_filter, christiano_fitzgerald_filter, hamilton_filter
from sohp.filters import bhp_filter, hp_filter, ohp_filter, sohp_filter


@dataclass(frozen=True)
class Filter:
    label: str
    name: str
    function: Callable[..., Any]  # takes the series and `arguments`; its result has `trend` and `cycle`
    future: str  # whether it uses future data, as the summary says it
    colour: str  # readable on white and on dark, and distinct for colour-blind readers
    dash: Literal["solid", "dash", "dot", "dashdot", "dashdotdot", "longdash", "longdashdot"]
    # Each keyword of `function`, and where its value comes from: a setting, `lamb` or `per_year`.
    arguments: Mapping[str, str] = field(default_factory=lambda: {"lamb": "lamb"})
    one_sided: bool = False

    @property
    def rival(self) -> bool:
        """Not of the HP family: off by default, and left out of the replay and the gain curves."""
        return "lamb" not in self.arguments


_BY_FREQUENCY = {"per_year": "per_year"}

FILTERS: dict[str, Filter] = {
    "hp": Filter("HP", "Hodrick-Prescott", hp_filter, "Yes", "#2b7fd0", "longdash"),
    "bhp": Filter(
        "bHP",
        "Boosted HP",
        bhp_filter,
        "Yes",
        "#009e73",
        "dot",
        {"lamb": "lamb", "n": "bhp_n", "stop": "stop"},
    ),
    "ohp": Filter("OHP", "One-sided HP", ohp_filter, "No", "#d09000", "dashdot", one_sided=True),
    "sohp": Filter(
        "SOHP",
        "Successive one-sided",
        sohp_filter,
        "Only to choose n",
        "#d6403f",
        "solid",
        {"lamb": "lamb", "n": "n", "penalty": "penalty"},
        one_sided=True,
    ),
    "hamilton": Filter(
        "Hamilton",
        "Regression filter",
        hamilton_filter,
        "For its coefficients",
        "#9467d8",
        "dash",
        _BY_FREQUENCY,
    ),
    "bk": Filter("BK", "Baxter-King", baxter_king_filter, "Yes", "#cc79a7", "longdashdot", _BY_FREQUENCY),
    "cf": Filter(
        "CF",
        "Christiano-Fitzgerald",
        christiano_fitzgerald_filter,
        "Yes",
        "#33a3b8",
        "dashdotdot",
        _BY_FREQUENCY,
    ),
}
