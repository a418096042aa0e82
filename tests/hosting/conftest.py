import shutil
import subprocess
import time
from contextlib import suppress

import pytest
import redis

from tests.harness.host import free_port


class Store:
    """A real Redis on loopback, which can be stopped and started again."""

    def __init__(self, folder, *options):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}"
        self.client = redis.from_url(self.url)
        self._command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self._command += ["--dir", str(folder), *map(str, options)]

    def start(self):
        self._process = subprocess.Popen(self._command, stdout=subprocess.DEVNULL)
        end = time.monotonic() + 30
        while self._process.poll() is None and time.monotonic() < end:
            with suppress(redis.ConnectionError):
                return self.client.ping()
            time.sleep(0.01)
        raise RuntimeError(f"{self._command} did not start")

    def stop(self):
        self._process.kill()
        self._process.wait()


@pytest.fixture(scope="module")
def start_redis(require, tmp_path_factory):
    require(shutil.which("redis-server"), "redis-server on PATH")
    stores = []

    def start(*options):
        stores.append(Store(tmp_path_factory.mktemp("redis"), *options))
        stores[-1].start()
        return stores[-1]

    yield start
    for store in stores:
        store.stop()
