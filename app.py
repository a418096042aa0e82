"""`python app.py` serves the dashboard locally; hosts import `server`."""

if __name__ == "__main__":
    from sohp.cli import main

    raise SystemExit(main())

from sohp.dashboard.app import create_app

app = create_app()
server = app.server
