"""Scripts and styles: compressed once, then served from memory and cached by browsers for a year."""

import gzip
import hashlib
import threading
from collections.abc import Callable
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any

import brotli
from cachetools import LRUCache, cached
from dash.fingerprint import check_fingerprint
from flask import Flask, Response, request, send_file

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the assets inside the package; a checkout has them beside it.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"
PLOTLY = f"/_plotly/plotly-{version('plotly')}.min.js"

_FOLDERS = ("/assets/", "/_dash-component-suites/", "/_plotly/")
_ENCODERS: dict[str, Callable[[bytes], bytes]] = {
    "br": lambda data: brotli.compress(data, quality=6, lgwin=20),
    "gzip": lambda data: gzip.compress(data, 6),
    "identity": lambda data: data,
}


def install(server: Flask) -> None:
    @server.get(PLOTLY)
    def plotly_js() -> Response:
        return send_file(str(files("plotly") / "package_data" / "plotly.min.js"), "text/javascript")

    for rule in server.url_map.iter_rules():
        if rule.rule.startswith(_FOLDERS):
            server.view_functions[rule.endpoint] = _kept(server, server.view_functions[rule.endpoint])


def _kept(server: Flask, view: Callable[..., Any]) -> Callable[..., Response]:
    @cached(
        LRUCache(16_000_000, lambda entry: len(entry[0])),
        key=lambda path, encoding, _: (path, encoding),
        condition=threading.Condition(),
    )
    def encoded(path: str, encoding: str, arguments: dict[str, str]) -> tuple[bytes, str, str]:
        # A context of its own, so that one visitor's Range or If-None-Match cannot shape what all are sent.
        with server.test_request_context(path), server.make_response(view(**arguments)) as whole:
            whole.direct_passthrough = False
            body = _ENCODERS[encoding](whole.get_data())
        return body, whole.content_type, hashlib.sha256(body).hexdigest()[:20]

    def serve(**arguments: str) -> Response:
        path, fingerprinted = check_fingerprint(request.path)
        encoding = request.accept_encodings.best_match(["br", "gzip"]) or "identity"
        body, content_type, tag = encoded(path, encoding, arguments)
        response = Response(body, content_type=content_type, headers={"Vary": "Accept-Encoding"})
        if encoding != "identity":
            response.content_encoding = encoding
        versioned = fingerprinted or path == PLOTLY or "m" in request.args
        response.headers["Cache-Control"] = "public, max-age=31536000, immutable" if versioned else "no-cache"
        response.set_etag(tag)
        response.make_conditional(request)
        return response

    return serve
