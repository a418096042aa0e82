"""What a tab is: an empty frame that is always there, and what fills it while the tab is open."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from dash import Dash

from sohp.analysis.view import Analysis
from sohp.figures.style import Figure


@dataclass(frozen=True)
class Scene:
    """Charts and parts go by the id of their place in the frame. The first chart is drawn first."""

    charts: dict[str, Figure | None]
    parts: dict[str, Any]
    extras: dict[str, Any] = field(default_factory=dict)  # for the tab's own script


@dataclass(frozen=True)
class Tab:
    label: str
    layout: Callable[[], list[Any]]
    render: Callable[[Analysis], Scene]
    costly: bool = False
    register: Callable[[Dash], None] = lambda app: None  # adds any callbacks of its own
