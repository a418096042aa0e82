"""The one settings object behind the address, the controls, the routes and the command line."""

from collections.abc import Callable, Mapping
from dataclasses import Field, dataclass, field, fields
from typing import Any, Literal, Self, get_args
from urllib.parse import parse_qsl, urlencode

from sohp.analysis import parsers
from sohp.analysis.catalog import FILTERS
from sohp.analysis.parsers import choice, choices, date, flag, whole
from sohp.data.dataset import Aggregate, Chronology
from sohp.data.sources import DEFAULT_IDS, SOURCES
from sohp.errors import SettingError, quoted
from sohp.filters import Penalty, Stop
from sohp.frequency import FREQUENCIES, Frequency

MAX_PASSES = 200
Tab = Literal["trends", "realtime", "scales", "speed", "learn"]


def _setting(default: Any, parse: Callable[[str], Any], about: str = "", param: str = "") -> Any:
    """A setting that has `about` changes the numbers, and is also a flag of `sohp filter`."""
    return field(default=default, metadata={"parse": parse, "about": about, "param": param})


@dataclass(frozen=True)
class Settings:
    """A whole view. None means "what suits the series"; docs/links.md lists the parameters."""

    source: str = _setting("sample", choice(SOURCES))
    id: str = _setting("", parsers.name)
    seed: int = _setting(1, whole(0, 2**32 - 1), "seed of a simulated series (default 1)")
    freq: Frequency | None = _setting(
        None,
        choice(FREQUENCIES),
        f"resample to {', '.join(FREQUENCIES)}; for undated numbers, their frequency",
    )
    agg: Aggregate | None = _setting(
        None, choice(get_args(Aggregate)), "how resampling combines a period: last, mean or sum"
    )
    start: str | None = _setting(None, date, "first year, month or day, such as 1947-01")
    end: str | None = _setting(None, date, "last year, month or day, included")
    log: bool | None = _setting(None, flag, "filter the logs (default for prices; levels for files and FRED)")
    lamb: float | None = _setting(
        None, parsers.smoothing, "smoothing (default by frequency: 100, 1600, 14400, ...)", "lambda"
    )
    filters: tuple[str, ...] = _setting(
        tuple(key for key, entry in FILTERS.items() if not entry.rival),
        choices(FILTERS),
        f"a list from {','.join(FILTERS)} (default: the HP family)",
    )
    n: int | None = _setting(None, whole(1, MAX_PASSES), "SOHP's passes (default: where SI is lowest)")
    penalty: Penalty = _setting(
        "cumulative", choice(get_args(Penalty)), "SI's penalty: cumulative (default) or printed"
    )
    bhp_n: int | None = _setting(None, whole(1, MAX_PASSES), "bHP's passes (default: by its stopping rule)")
    stop: Stop = _setting("bic", choice(get_args(Stop)), "bHP's stopping rule: bic (default) or adf")
    recessions: Chronology | None = _setting(None, choice(get_args(Chronology)))
    tab: Tab = _setting("trends", choice(get_args(Tab)))
    zoom: tuple[str, str] | None = _setting(None, parsers.window)
    asof: str | None = _setting(None, parsers.position)
    flip: bool | None = _setting(None, flag)
    lesson: int | None = _setting(None, whole(1, 5))
    present: bool = _setting(False, flag)
    embed: bool = _setting(False, flag)

    def __post_init__(self) -> None:
        # Values given from Python pass the same checks as those from an address.
        for param, spec in PARAMETERS.items():
            value = getattr(self, spec.name)
            plain = value is spec.default or value is None
            object.__setattr__(self, spec.name, spec.default if plain else _parse(param, _text(value)))
        object.__setattr__(self, "id", self.id or DEFAULT_IDS.get(self.source, ""))

    @classmethod
    def from_query(cls, query: str | Mapping[str, str]) -> Self:
        """Settings from an address's query. A bad value raises; an unknown name is ignored."""
        settings, problems = cls.salvage(query)
        if problems:
            raise problems[0]
        return settings

    @classmethod
    def salvage(cls, query: str | Mapping[str, str]) -> tuple[Self, list[SettingError]]:
        """Like `from_query`, but a bad value falls back to its default and is listed."""
        params = dict(parse_qsl(query.removeprefix("?"))) if isinstance(query, str) else query
        values, problems = {}, []
        for param, spec in PARAMETERS.items():
            try:
                values[spec.name] = _parse(param, params.get(param, ""))
            except SettingError as problem:
                problems.append(problem)
        return cls(**values), problems

    def to_params(self) -> dict[str, str]:
        """The address's parameters: the source, and whatever is not at its default."""
        changed = {
            param: _text(value)
            for param, spec in PARAMETERS.items()
            if (value := getattr(self, spec.name)) != spec.default
        }
        return {"source": self.source, **changed}

    def to_query(self) -> str:
        return urlencode(self.to_params(), safe=",")


PARAMETERS: dict[str, Field[Any]] = {spec.metadata["param"] or spec.name: spec for spec in fields(Settings)}


def _parse(param: str, text: str) -> Any:
    spec = PARAMETERS[param]
    try:
        return spec.metadata["parse"](text.strip()) if text.strip() else spec.default
    except ValueError as needed:
        raise SettingError(param, f"The setting {param} must be {needed}, not {quoted(text)}.") from None


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, tuple | list):
        return ",".join(map(str, value)) or "none"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0").replace("e+", "e")
    return str(value)
