"""The Firefox on PATH, driven over WebDriver BiDi. Playwright drives only its own patched build."""

import json
import shutil
import subprocess
import tempfile
from itertools import count
from pathlib import Path
from typing import Any

from websockets.sync.client import connect

_PATIENCE = 90
# No name resolves, so the browser cannot reach any other host.
_PREFERENCES = 'user_pref("network.dns.disabled", true);\nuser_pref("network.proxy.type", 0);\n'


def find() -> str | None:
    return shutil.which("firefox-esr") or shutil.which("firefox")


def run(url: str, script: str) -> Any:
    """Open `url`, and give the JSON that the script's promise resolves to."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        (Path(profile) / "user.js").write_text(_PREFERENCES)
        command = [
            str(find()),
            "--headless",
            "--no-remote",
            "--profile",
            profile,
            "--remote-debugging-port=0",
        ]
        with subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        ) as browser:
            try:
                announced = next(line for line in browser.stderr or () if "BiDi listening on" in line)
                return _evaluate(announced.split()[-1], url, script)
            finally:
                browser.terminate()


def _evaluate(address: str, url: str, script: str) -> Any:
    with connect(f"{address}/session", proxy=None) as socket:
        numbers = count()

        def call(method: str, **params: Any) -> Any:
            socket.send(json.dumps({"id": next(numbers), "method": method, "params": params}))
            reply = json.loads(socket.recv(_PATIENCE))
            if reply["type"] != "success" or reply["result"].get("type") == "exception":
                raise RuntimeError(f"{method} failed in Firefox: {reply}")
            return reply["result"]

        call("session.new", capabilities={})
        context = call("browsingContext.create", type="tab")["context"]
        call("browsingContext.navigate", context=context, url=url, wait="complete")
        found = call("script.evaluate", expression=script, target={"context": context}, awaitPromise=True)
        return json.loads(found["result"]["value"])
