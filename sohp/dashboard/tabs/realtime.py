"""The Real time tab: the replay, and the scorecard. The browser's replay.js steps through the frames."""

import hashlib
import threading
from collections.abc import Hashable
from typing import Any

import numpy as np
from cachetools import LRUCache, cached
from dash import dcc

from sohp import formats
from sohp.analysis.realtime import Score, eligible_positions, sample_positions, scorecard
from sohp.analysis.view import Analysis, Run
from sohp.dashboard.markup import html
from sohp.dashboard.tabs.tab import Scene
from sohp.dashboard.widgets import action, card, chart, choice, filter_key, hint, table
from sohp.figures.replay import Replay

_DEFINITIONS = (
    ("Revision", "how far the gap moved from its first estimate to the final one (root mean square)"),
    ("Sign changed", "how often a gap first seen above trend ended below it, or the reverse"),
    ("Roughness", "the trend's second differences, as a share of the data's"),
    (
        "Downturn",
        "a run of dates on which the trend, as estimated then, is below its value three months earlier",
    ),
    ("Caught", "recessions that a downturn overlaps; the delay runs from the peak to its first sight"),
    ("False alarms", "downturns more than a year from any recession"),
)


def layout() -> list[Any]:
    player = [
        action("Play", "play", "button primary", id="play", title="Space plays and pauses; arrow keys step"),
        html.Label(["As of ", html.B(id="asof-date")], htmlFor="asof"),
        dcc.Input(id="asof", type="range", min=0, max=1, step=1, value=0),
    ]
    terms = html.Dl([html.Div([html.Dt(term), html.Dd(meaning)]) for term, meaning in _DEFINITIONS])
    return [
        html.Div(player, className="player"),
        chart("replay-chart", "Each trend as it was known on the chosen date, over the final trends", "main"),
        hint(id="replay-note"),
        card(
            "Scorecard",
            html.P(id="scores-verdict"),
            html.Div(id="scores"),
            hint(id="scores-note"),
            terms,
            tools=[html.Div(id="directions")],
        ),
    ]


def render(analysis: Analysis) -> Scene:
    replay, flip = Replay(analysis), analysis.flip
    eligible = eligible_positions(analysis.series)
    positions = sample_positions(analysis, eligible)
    scores = _scores(analysis, positions)
    columns = ["Filter", "Revision", "Sign changed", "Roughness", "Caught", "Median delay", "False alarms"]
    rows = [_row(analysis, analysis.runs[key], score) for key, score in scores.items()]
    return Scene(
        {"replay-chart": replay.figure()},
        {
            "replay-note": _replay_note(analysis, replay),
            "scores-verdict": _verdict(scores),
            "scores": table("Real-time scorecard", columns, rows) if rows else None,
            "scores-note": _scores_note(analysis, positions, len(eligible)),
            "directions": [
                choice("Falls in recessions", {"flip": "0"}, not flip, title="As output and share prices do"),
                choice("Rises in recessions", {"flip": "1"}, flip, title="As unemployment does"),
            ],
        },
        {"replay": replay.script()},
    )


def _fingerprint(analysis: Analysis, positions: np.ndarray) -> Hashable:
    series = analysis.series
    digest = hashlib.blake2b(series.y.tobytes() + series.dates.tobytes()).digest()
    passes = tuple((key, run.n) for key, run in analysis.hp_family.items())
    return digest, series.per_year, analysis.lamb, passes, analysis.chronology, analysis.flip


# A class opens the same link together. Only the scores are kept, never the series.
_scores = cached(LRUCache(256), key=_fingerprint, condition=threading.Condition())(scorecard)


def _row(analysis: Analysis, run: Run, score: Score) -> list[Any]:
    revision = score.revision
    known = score.recessions is not None
    return [
        filter_key(run.filter, run.label),
        formats.percent(100 * revision, 2) if analysis.series.log else formats.number(revision),
        formats.percent(100 * score.sign_changes),
        formats.percent(100 * score.roughness, 1),
        f"{score.caught} of {score.recessions}" if known else formats.DASH,
        formats.DASH if score.delay is None else f"{score.delay:g} month{'s' * (score.delay != 1)}",
        str(score.false_alarms) if known else formats.DASH,
    ]


def _verdict(scores: dict[str, Score]) -> str | None:
    score = scores.get("sohp")
    if score is None or not score.recessions:
        return None
    alarms = f"{score.false_alarms} false alarm{'s' * (score.false_alarms != 1)}"
    return (
        "The paper says, from a picture of the S&P 500, that SOHP recovers every recession. "
        f"On this series it catches {score.caught} of {score.recessions}, and raises {alarms}."
    )


def _replay_note(analysis: Analysis, replay: Replay) -> str:
    held = ", ".join(run.label for run in analysis.hp_family.values() if run.n)
    sentences = (
        "Bold lines use only the data up to that date; faint lines are the final trends.",
        held and f"Passes are held fixed: {held}.",
        replay.sampled and f"The replay samples {len(replay.positions):,} dates; zoom in for finer steps.",
        len(analysis.hp_family) < len(analysis.runs) and "The rival filters are not replayed.",
    )
    return " ".join(sentence for sentence in sentences if sentence)


def _scores_note(analysis: Analysis, positions: np.ndarray, eligible: int) -> str:
    series = analysis.series
    dates = (
        f"an even sample of {len(positions):,} of the {eligible:,}" if len(positions) < eligible else "all"
    )
    note = f"Measured on {dates} dates from {series.label(positions[0])} to {series.label(positions[-1])}."
    if analysis.chronology == "none" and series.dated:
        note += " Choose whose recessions to shade, to score the last three columns."
    return f"{note} The data are today's: revisions to the data themselves are not replayed."
