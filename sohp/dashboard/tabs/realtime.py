"""The Real time tab: the replay and its readout. The browser's replay.mjs steps through the frames."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from dash import dcc

from sohp import formats
from sohp.analysis.realtime import realtime_table, said, scorecard
from sohp.analysis.view import Analysis
from sohp.dashboard import masthead, tiles
from sohp.dashboard.markup import Element, html
from sohp.dashboard.tabs import realtime_scores, realtime_tradeoff
from sohp.dashboard.tabs.tab import Scene
from sohp.dashboard.widgets import action, attributes, chart, choice, colours, hint, key
from sohp.exports import table_chunks
from sohp.figures.replay import FAINT_NAME, FRAMES_AT_ONCE, Replay
from sohp.figures.style import DATA

DOWNLOADS = (("realtime.csv", "Real time", "CSV of first and final estimates"),)

_SPEEDS = {"0.5": "½×", "1": "1×", "4": "4×"}
_LOOKS_AHEAD = "The season was taken out with later data, so the replay knows a little more than anyone did."


def layout() -> list[Any]:
    speeds = [
        action(label, "speed", "", **attributes(data_speed=factor, aria_pressed=str(factor == "1").lower()))
        for factor, label in _SPEEDS.items()
    ]
    player = [
        action("Play", "play", "button primary", id="play", title="Space plays and pauses; arrow keys step"),
        html.Label(["As of ", html.B(id="asof-date")], htmlFor="asof"),
        dcc.Input(id="asof", type="range", min=0, max=1, step=1, value=0),
        html.Div(speeds, className="segments", role="group", **attributes(aria_label="Speed of the replay")),
    ]
    about = "The trends and a cycle as known on the chosen date, and when each filter called a downturn"
    return [
        chart("replay-chart", about, "main"),
        html.Div(player, className="player"),
        hint(id="replay-note"),
        html.Div([*realtime_scores.cards(), realtime_tradeoff.frame()], className="cards"),
    ]


def render(analysis: Analysis) -> Scene:
    replay, scores = Replay(analysis), scorecard(analysis)
    (readout,) = _readouts(analysis, replay.positions[[replay.at]])
    figure = replay.figure(scores)
    figure["layout"]["meta"]["note"] = _caption(analysis, replay, readout)
    trade_off, its_parts = realtime_tradeoff.render(analysis)
    faint = html.Span(key(FAINT_NAME, DATA), className="faint")
    return Scene(
        {"replay-chart": figure, "tradeoff-chart": trade_off},
        {
            "verdict": [
                *realtime_scores.verdict(analysis, scores),
                f" {_LOOKS_AHEAD}" * analysis.series.seasonal,
            ],
            "tiles": [_tile(analysis, name, readout, name == replay.front) for name in analysis.hp_family],
            "legend": [key("Said then", DATA), faint, *masthead.legend(analysis)],
            "replay-note": _note(analysis, replay),
            **realtime_scores.parts(analysis, scores),
            **its_parts,
        },
        {"replay": {**replay.script(), "readout": readout}},
    )


def frames(analysis: Analysis, first: int) -> list[dict[str, Any]]:
    """The lines and the readout of some steps from `first`."""
    replay = Replay(analysis)
    readouts = _readouts(analysis, replay.positions[first : first + FRAMES_AT_ONCE])
    pairs = zip(replay.frames(first), readouts, strict=True)
    return [{"lines": lines, "readout": readout} for lines, readout in pairs]


def csv_chunks(analysis: Analysis) -> Iterator[bytes]:
    return table_chunks(analysis.series.dates, realtime_table(analysis))


def _readouts(analysis: Analysis, positions: np.ndarray) -> list[dict[str, str]]:
    """The words that change with each step, by the `data-said` of their places."""
    readouts = [{"date": analysis.series.label(position)} for position in positions]
    for name, run in analysis.hp_family.items():
        for readout, (then, now) in zip(readouts, said(analysis, run, positions).T.tolist(), strict=True):
            readout |= {f"{name}-then": tiles.size(analysis, then), f"{name}-now": tiles.size(analysis, now)}
    return readouts


def _tile(analysis: Analysis, name: str, readout: dict[str, str], front: bool) -> Element:
    entry = analysis.runs[name].filter
    date = html.Span(readout["date"], **attributes(data_said="date"))
    what = html.Small(["cycle, " if name == "sohp" else "gap, ", date])
    lines = [html.Span([html.B(entry.label), " ", what], className="name")]
    for when in ("then", "now"):
        number = html.Strong(readout[f"{name}-{when}"], **attributes(data_said=f"{name}-{when}"))
        lines.append(html.Span([html.Small(f"said {when}"), " ", number], className="figure"))
    look = {"style": colours(entry.colour), "title": f"Show {entry.label}'s cycle"}
    return choice(lines, {"focus": name}, front, kind="tile said", **look)


def _caption(analysis: Analysis, replay: Replay, readout: dict[str, str]) -> str:
    """For a picture, which has neither the player nor the tiles."""
    words = f"Bold lines use only the data up to {readout['date']}."
    if front := replay.front:
        then, now = readout[f"{front}-then"], readout[f"{front}-now"]
        words += f" {analysis.runs[front].filter.label} said then: {then}; said now: {now}."
    return words + f" {_LOOKS_AHEAD}" * analysis.series.seasonal


def _note(analysis: Analysis, replay: Replay) -> str:
    held = formats.listed([run.label for run in analysis.hp_family.values() if run.n])
    sentences = (
        "The replay uses the data as last revised, not as first published.",
        held and f"The passes stay fixed, as chosen with all the data: {held}.",
        analysis.series.marks and "The dates left out and the breaks were chosen in hindsight too.",
        replay.sampled and f"The replay samples {len(replay.positions):,} dates; zoom in for finer steps.",
        len(analysis.hp_family) < len(analysis.runs) and "The rival filters are not replayed.",
    )
    return " ".join(sentence for sentence in sentences if isinstance(sentence, str) and sentence)
