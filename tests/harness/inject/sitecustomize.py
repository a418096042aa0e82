"""Points a gunicorn worker at the stand-in, so that the Procfile's command can run unchanged."""

import os


def _redirect() -> None:
    from tests.harness.standin import redirect_sources

    redirect_sources(os.environ["STAND_IN_URL"])


os.register_at_fork(after_in_child=_redirect)
