"""The replay: each trend as it was known on a date, over the faint final trends."""

from typing import Any

import numpy as np

from sohp.analysis.realtime import eligible_positions, known_on, sample_positions
from sohp.analysis.view import Analysis
from sohp.data.recessions import recessions
from sohp.figures import style
from sohp.figures.axes import fitted_axis
from sohp.figures.style import DATA, RULE, Figure, trace, typed
from sohp.figures.timeline import Timeline, data_name, level_heading, window

FRAMES_AT_ONCE = 16


class Replay:
    """The dates in view that can be replayed, and the lines for each."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        eligible, view = eligible_positions(analysis.series), window(analysis)
        in_view = eligible[(eligible >= view.start) & (eligible < view.stop)]
        candidates = in_view if len(in_view) else eligible[:1]
        self.positions = sample_positions(analysis, candidates)
        self.sampled = len(self.positions) < len(candidates)
        self.time = Timeline(analysis, [analysis.series.y], also=self.positions)
        self.at = self._opening_step()

    def _opening_step(self) -> int:
        series, asof = self.analysis.series, self.analysis.settings.asof
        stop = series.reach(asof).stop if asof else None
        if stop is not None:
            return max(int(np.searchsorted(self.positions, stop)) - 1, 0)
        # Hindsight matters most on the eve of a recession, so open on the last one.
        dates = series.dates[self.positions]
        peaks = [first for first, _ in recessions(self.analysis.chronology) if dates[0] < first < dates[-1]]
        return int(np.searchsorted(dates, peaks[-1])) - 1 if peaks else 2 * len(dates) // 3

    def _drawn(self, trend: np.ndarray) -> np.ndarray:
        drawn = self.time.drawn
        return self.analysis.series.in_units(trend[drawn[drawn < len(trend)]])

    def frames(self, first: int) -> list[dict[str, dict[str, str]]]:
        """The two-sided trends for some steps from `first`. One-sided ones are parts of their final lines."""
        y, runs = self.analysis.series.y, self.analysis.hp_family
        moving = {key: run for key, run in runs.items() if not run.filter.one_sided}
        return [
            {key: typed(self._drawn(run.on(y[: position + 1]))) for key, run in moving.items()}
            for position in self.positions[first : first + FRAMES_AT_ONCE]
        ]

    def script(self) -> dict[str, Any]:
        """What the browser needs in order to step through the frames."""
        series = self.analysis.series
        return {
            "at": self.at,
            "ends": np.searchsorted(self.time.drawn, self.positions).tolist(),
            "frequency": series.frequency if series.dated else "undated",
            "chunk": FRAMES_AT_ONCE,
        }

    def figure(self) -> Figure:
        analysis, x = self.analysis, self.time.x
        series = analysis.series
        position = int(self.positions[self.at])
        known = known_on(analysis, position)
        lines = {"data": (data_name(analysis), series.y, series.y[: position + 1], style.line(DATA, 1.3))}
        for key, run in analysis.hp_family.items():
            lines[key] = (run.filter.label, run.trend, known[key], style.filter_line(run.filter, 2.2))

        levels, faint, live = [], [], []
        for key, (name, final, then, line) in lines.items():
            whole, part = self._drawn(final), self._drawn(then)
            levels.append(whole)
            quiet = {"opacity": 0.3, "showlegend": False, "hoverinfo": "skip" if key == "data" else "all"}
            faint.append(trace(f"{name}, final", x, whole, line, uid=f"final-{key}", **quiet))
            live.append(trace(name, x[: len(part)], part, line, uid=key))
        today = live[0]["x"][-1]
        cursor = {
            "type": "line",
            "name": "cursor",
            "x0": today,
            "x1": today,
            "yref": "paper",
            "y0": 0,
            "y1": 1,
        }
        layout = style.layout(
            xaxis=self.time.axis(),
            yaxis=fitted_axis([*levels, *self._first_estimates()], log=series.log),
            shapes=[*self.time.bands(), {**cursor, "line": style.line(RULE, 1.2)}],
            annotations=[style.heading(*level_heading(analysis), top=1)],
            meta=self.time.meta(),
        )
        return {"data": faint + live, "layout": layout}

    def _first_estimates(self) -> list[np.ndarray]:
        """Where the swinging ends reach, for a steady axis that holds every frame."""
        y = self.analysis.series.y
        some = self.positions[:: max(len(self.positions) // 40, 1)]
        moving = [run for run in self.analysis.hp_family.values() if not run.filter.one_sided]
        return [
            self.analysis.series.in_units(np.array([run.on(y[: at + 1])[-1] for at in some]))
            for run in moving
        ]
