"""The web server of a preview, which answers this machine alone."""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from http import HTTPStatus
from pathlib import Path
from typing import Any

from flask import Flask, abort, redirect, request, send_from_directory
from flask.typing import ResponseReturnValue
from werkzeug import Response
from werkzeug.security import safe_join
from werkzeug.serving import WSGIRequestHandler, make_server

from reportgen.building.preview import Preview
from reportgen.common.bundled import bundled
from reportgen.common.errors import Fault, InputError
from reportgen.publish.page import inert_json

HOST = "127.0.0.1"
_STATUS = "/.preview/status"
# A system's own table can be wrong, and a browser refuses a script or a style of another type.
_CONTENT_TYPES = {
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".svg": "image/svg+xml; charset=utf-8",
}
_WAITING = b'<!doctype html><html lang="en"><link rel="icon" href="data:,"><body>No such page yet.</body>'


def _page(preview: Preview, file: Path) -> ResponseReturnValue:
    """Return a page of the site, with the script that reloads it."""
    status, found = preview.status, file.is_file()
    page, end, rest = (file.read_bytes() if found else _WAITING).rpartition(b"</body>")
    state = inert_json(asdict(status) | {"address": _STATUS}).encode()
    script = b"<script>const preview = %s;%s</script>" % (
        state,
        (bundled("templates") / "preview.js").read_bytes(),
    )
    pending = status.error or not status.build
    return page + script + end + rest, HTTPStatus.OK if found or pending else HTTPStatus.NOT_FOUND


def preview_app(preview: Preview) -> Flask:
    """Return the application that serves a preview's site."""
    app = Flask(__name__, static_folder=None)
    app.json.sort_keys = False  # type: ignore[attr-defined]  # a row's keys keep the order of its file

    @app.before_request
    def refuse_other_hosts() -> None:
        # Another site's page could otherwise read the preview by pointing its own name here.
        if request.host.partition(":")[0] not in (HOST, "localhost"):
            abort(HTTPStatus.FORBIDDEN)

    @app.after_request
    def forbid_caching(response: Response) -> Response:
        response.headers["Cache-Control"] = "no-store"
        return response

    @app.after_request
    def state_content_type(response: Response) -> Response:
        content_type = _CONTENT_TYPES.get(Path(request.path).suffix)
        if content_type and response.status_code == HTTPStatus.OK and not request.path.endswith("/"):
            response.content_type = content_type
        return response

    @app.get(_STATUS)
    def status() -> ResponseReturnValue:
        return asdict(preview.status)

    @app.get("/", defaults={"path": ""})
    @app.get("/<path:path>")
    def site_file(path: str) -> ResponseReturnValue:
        path += "index.html" if request.path.endswith("/") else ""
        file = Path(safe_join(str(preview.out), path) or abort(HTTPStatus.NOT_FOUND))
        if file.is_dir():
            return redirect(f"{request.path}/")
        return _page(preview, file) if file.suffix == ".html" else send_from_directory(preview.out, path)

    return app


class _QuietHandler(WSGIRequestHandler):
    def log(self, type: str, message: str, *args: Any) -> None:
        """Say nothing, since the terminal is for the build's messages."""


@contextmanager
def listening(app: Flask, port: int) -> Iterator[str]:
    """Serve the application in a thread, and yield its address. Port 0 picks a free one."""
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        raise InputError(
            Fault(f"cannot listen on port {port} ({error.strerror}); choose another --port")
        ) from None
    with listener:
        server = make_server(
            HOST, port, app, threaded=True, request_handler=_QuietHandler, fd=listener.fileno()
        )
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://{HOST}:{listener.getsockname()[1]}/"
        finally:
            server.shutdown()
