"""The routes beside the page: downloads, the file reader, replay frames, suggestions and QR codes."""

import io
import tempfile
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import IO, Any, cast, get_args

import segno
from flask import Blueprint, Response, request
from werkzeug.wsgi import FileWrapper

from sohp import exports
from sohp.analysis import parsers
from sohp.analysis.compare import cycles_csv, download_all, facts_csv, repacked
from sohp.analysis.settings import Settings
from sohp.analysis.view import Analysis
from sohp.dashboard import limits
from sohp.dashboard.answers import problem
from sohp.dashboard.markup import serialised
from sohp.dashboard.tabs import TABS, realtime
from sohp.dashboard.tabs.compare import compared
from sohp.data import upload, yahoo
from sohp.errors import InputError, LimitError, SohpError
from sohp.figures.poster import poster, standalone_page
from sohp.figures.style import Figure
from sohp.figures.trends import Panels, trends_figure
from sohp.gate import Gate
from sohp.reader import OPTIONS, ColumnError, read_each

MAX_QR = 2_900
PICTURE_POINTS = 4_000

blueprint = Blueprint("sohp", __name__)

Writer = Callable[[Analysis], Iterable[bytes]]


def _json(content: object, status: int = 200) -> Response:
    return Response(serialised(content), status, mimetype="application/json")


def _packed() -> str:
    """An upload is too long for a request line, so it comes as the body of a POST."""
    return request.get_data(as_text=True)


def _view(costly: bool | Gate) -> AbstractContextManager[Analysis]:
    return limits.viewing(Settings.from_query(request.args), _packed(), costly=costly)


def _download(write: Writer, suffix: str, mimetype: str, costly: bool | Gate = True) -> Response:
    # Spooled, so that a slow connection holds neither memory nor a turn. The response closes it.
    file = tempfile.SpooledTemporaryFile(500_000)  # noqa: SIM115
    with _view(costly) as analysis:
        for chunk in write(analysis):
            file.write(chunk)
    name = f"{exports.file_stem(analysis)}.{suffix}"
    headers = {"Content-Length": str(file.tell()), "Content-Disposition": f"attachment; filename={name}"}
    file.seek(0)
    return Response(FileWrapper(cast(IO[bytes], file), 65_536), headers=headers, mimetype=mimetype)


@blueprint.route("/data.csv", methods=["GET", "POST"])
def data_csv() -> Response:
    return _download(exports.csv_chunks, "csv", "text/csv", costly=False)


@blueprint.route("/data.xlsx", methods=["GET", "POST"])
def data_xlsx() -> Response:
    mimetype = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    return _download(lambda analysis: [exports.workbook(analysis)], "xlsx", mimetype, limits.workbooks)


@blueprint.route("/realtime.csv", methods=["GET", "POST"])
def realtime_csv() -> Response:
    return _download(realtime.csv_chunks, "realtime.csv", "text/csv")


@blueprint.route("/chart.html", methods=["GET", "POST"])
def chart_html() -> Response:
    return _download(lambda analysis: [standalone_page(analysis).encode()], "html", "text/html")


@blueprint.route("/view.py", methods=["GET", "POST"])
def view_py() -> Response:
    return _download(
        lambda analysis: [exports.python_script(analysis, _packed()).encode()], "py", "text/x-python"
    )


@blueprint.route("/<any(facts, cycles):kind>.csv", methods=["GET", "POST"])
def comparison_csv(kind: str) -> Response:
    settings = Settings.from_query(request.args)
    gathered = download_all(settings, _packed())
    with limits.slow.enter():
        comparison = compared(settings, gathered)
        body = (facts_csv if kind == "facts" else cycles_csv)(comparison)
    # The page may let another series stand in, but a program would take its facts for the main one's.
    if 0 in comparison.failures:
        raise comparison.failures[0]
    headers = {"Content-Disposition": f"attachment; filename={exports.file_stem(comparison.view)}-{kind}.csv"}
    return Response(body, headers=headers, mimetype="text/csv")


@blueprint.post("/_picture")
def picture() -> Response:
    """The open tab's first chart, made to stand alone. The browser turns it into a PNG or an SVG."""
    settings = Settings.from_query(request.args)
    tab = TABS[settings.tab]
    panels: Panels = next((each for each in get_args(Panels) if each == request.args.get("panels")), "both")
    others = tab.gather(settings, _packed())
    subject, dataset = tab.subject(settings, *others)
    with limits.viewing(subject, _packed(), dataset=dataset, costly=True) as analysis:
        if settings.tab == "trends":
            figure: Figure | None = trends_figure(analysis, PICTURE_POINTS, panels)
        else:
            scene = tab.render(replace(analysis, settings=settings), *others)
            figure, analysis = next(filter(None, scene.charts.values()), None), scene.about or analysis
        if figure is None:
            raise InputError("This tab has no chart to save. Open Trends, for one.")
        return _json(poster(analysis, figure))


@blueprint.post("/_frames")
def frames() -> Response:
    try:
        first = parsers.whole(0, 1_000_000)(request.args.get("step", "0"))
    except ValueError as needed:
        raise InputError(f"The step must be {needed}.") from None
    with _view(costly=True) as analysis:
        return _json(realtime.frames(analysis, first))


@blueprint.post("/_read")
def read() -> Response:
    """Read the file in the body, and hand its series back packed. Nothing of it stays here."""
    name = request.args.get("name", "")
    options: dict[str, Any] = {key: request.args.get(key) or None for key in OPTIONS}
    column, content = options.pop("column"), request.get_data(cache=False)
    try:
        with limits.reading.enter():
            readings = read_each(content, name, **options)
            del content  # the reader has its own copy, and the rest of its work takes more memory
            reading = readings.read(column)
            del readings
            found = {"column": reading.column, "columns": reading.columns, "notes": reading.notices}
            return _json({"data": upload.to_link(reading, name), **found})
    except SohpError as error:
        columns = error.columns if isinstance(error, ColumnError) else ()
        return _json({"problem": problem(error), "columns": columns})


@blueprint.post("/_pack")
def pack() -> Response:
    """The body's three lines are packed uploads: the view's, a new main series, and one to compare."""
    with limits.reading.enter():
        changes, data = repacked(Settings.from_query(request.args), *_packed().split("\n", 2))
    return _json({"changes": changes, "data": data})


@blueprint.get("/_suggest")
def suggest() -> Response:
    return _json(yahoo.suggest(request.args.get("q", "")))


@blueprint.get("/_find")
def find() -> Response:
    return _json(yahoo.resolve(request.args.get("q", ""))._asdict())


@blueprint.post("/_qr")
def qr_code() -> Response:
    link = request.get_data()
    if len(link) > MAX_QR:
        raise LimitError(f"This link is too long for a QR code, which holds {MAX_QR:,} characters.")
    image = io.BytesIO()
    with limits.slow.enter():
        segno.make_qr(link, error="l", mode="byte").save(image, kind="svg", omitsize=True, light="#fff")
    return Response(image.getvalue(), mimetype="image/svg+xml")


@blueprint.get("/healthz")
def healthz() -> Response:
    # The app is warmed before it takes its first request, so any answer means ready.
    return Response("ok\n", mimetype="text/plain", headers={"Cache-Control": "no-store"})
