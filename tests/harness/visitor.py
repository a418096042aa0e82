"""The page's main callback, called as the browser calls it."""

import base64
from typing import Any

import numpy as np
import orjson
import requests

CALLBACK = "/_view"


def flattened(reply: dict[str, Any]) -> dict[str, Any]:
    """The view with its age, or the problem."""
    return {**reply.pop("view", {}), **reply}


def drawn(answer: dict[str, Any], name: str, chart: str = "trend-chart") -> np.ndarray:
    """The values of the line called `name`."""
    (values,) = (trace["y"] for trace in answer["charts"][chart]["data"] if trace["name"] == name)
    return np.frombuffer(base64.b64decode(values["bdata"]), values["dtype"]).astype(float)


class Visitor:
    def __init__(self, url: str) -> None:
        self._url = url
        self._session = requests.Session()
        self._session.trust_env = False

    def ask(self, query: str, data: str = "") -> dict[str, Any]:
        reply = self._session.post(self._url + CALLBACK, json={"query": query, "data": data}, timeout=30)
        reply.raise_for_status()
        return flattened(orjson.loads(reply.content))
