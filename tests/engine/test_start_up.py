import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import sohp

PACKAGE = Path(sohp.__file__).parent


def printed_by(code, folder, **environment):
    environment = {**os.environ, **environment}
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


def test_importing_and_filtering_load_neither_dash_nor_yfinance_nor_statsmodels():
    code = """
import json, sys, sohp
for function in sohp.hp_filter, sohp.bhp_filter, sohp.ohp_filter, sohp.sohp_filter:
    function([1, 2, 6, 4], 1)
print(json.dumps(sorted({name.split(".")[0] for name in sys.modules})))
"""
    loaded = set(printed_by(code, PACKAGE.parent))
    assert "numba" in loaded
    assert not loaded & {"dash", "yfinance", "statsmodels", "plotly"}


def test_the_filters_work_where_the_compiler_cache_cannot_be_written(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "sohp", ignore=shutil.ignore_patterns("__pycache__"))
    # A file where each cache folder would go stops even root, whom permissions do not.
    blocked = copy / "engine" / "__pycache__"
    blocked.touch()
    folders = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(blocked))
    code = """
import json, sohp
print(json.dumps([sohp.__file__, sohp.hp_filter([1, 2, 6, 4], 1).trend.tolist()]))
"""
    source, trend = printed_by(code, tmp_path, **folders)
    assert Path(source).parent.samefile(copy)
    assert trend == sohp.hp_filter([1, 2, 6, 4], 1).trend.tolist()
    assert not list(tmp_path.rglob("*.nbi"))


def test_nothing_compiles_after_the_warm_up():
    code = """
import json, numpy as np, pandas as pd, sohp
from numba.core.event import install_recorder
from sohp.filters import warm_up

warm_up()
y = np.sin(np.arange(400.0))
frozen = y.copy()
frozen.flags.writeable = False
with install_recorder("numba:compiler_lock") as recorder:
    for given in y[::2], frozen, y.astype("f4"), pd.Series(y), [None, 1, None, 4, 2, 8], range(9):
        for lamb in 0, 5, np.float32(1e9):
            sohp.hp_filter(given, lamb), sohp.ohp_filter(given, lamb)
            for n in None, 7:
                for result in sohp.bhp_filter(given, lamb, n=n), sohp.sohp_filter(given, lamb, n=n):
                    result.criterion, result.components
    long, narrow = np.sin(np.arange(12_000.0)), np.column_stack([y] * 8)
    for given in long, narrow:
        sohp.hp_filter(given, 5, breaks=[9]), sohp.bhp_filter(given, 5), sohp.sohp_filter(given, 5)
    sohp.trend_band(y, 5, exclude=y > 0.99, breaks=[9])
print(json.dumps(len(recorder.buffer)))
"""
    assert printed_by(code, PACKAGE.parent) == 0
