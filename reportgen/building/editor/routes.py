"""The editor's addresses. The page keeps the unsaved changes, and sends them all with each request."""

import secrets
import time
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from http import HTTPStatus
from pathlib import Path
from typing import Annotated

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, ConfigDict, Field, StringConstraints, ValidationError
from werkzeug import Response

from reportgen.building.editor import offers
from reportgen.building.editor.draft import Change, Draft, make_draft, text_in
from reportgen.building.editor.edits import Edit, gave_way
from reportgen.building.editor.files import TEMPLATES, ChangedOutside, ProjectFiles, encoded_like
from reportgen.building.editor.form import form_fields, form_tables
from reportgen.building.editor.ground import picture_of
from reportgen.building.editor.jobs import Jobs
from reportgen.building.editor.rebasing import Rebase, Side
from reportgen.building.editor.shapes import Handle, Kind, splice
from reportgen.building.editor.uploads import take_in
from reportgen.building.editor.views import Json, draft_view, fault_view, plan_view
from reportgen.building.options import Progress
from reportgen.common.bundled import bundled
from reportgen.common.digests import digest
from reportgen.common.errors import Fault, InputError
from reportgen.common.names import portable
from reportgen.inputs.readers.tables.table import SIZE_LIMIT
from reportgen.inputs.readers.text import confined
from reportgen.inputs.scenario.document import LARGEST_FILE
from reportgen.inputs.scenario.loading import load_scenario
from reportgen.publish.page import data_uri

_POLICY = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'"


class _Edit(BaseModel):
    """A scenario, the version of its file that the page started from, and what was changed since.

    With the `base`, which is that version's text, the draft can be shown though the file has moved on.
    """

    name: str
    version: str | None = None
    base: Annotated[str, Field(max_length=LARGEST_FILE)] | None = None
    changes: list[Change] = []
    edits: list[Edit] = []


class _Plan(_Edit):
    """A draft to be planned, with its season or for one cycle."""

    season: bool = True


class _Rebase(_Edit):
    """A draft to be moved onto the file as it is now, with the side that was chosen in each conflict."""

    choices: dict[str, Side] = {}
    onto: str | None = None  # the version for which the choices were made


class _Restore(BaseModel):
    """An earlier text of a scenario, to take the place of this version."""

    name: str
    version: Annotated[str, Field(min_length=1)]
    text: str


class _Job(BaseModel):
    """Work that was started."""

    job: str


class _Splice(_Edit):
    """Points that take the place of those from `start` up to `stop`."""

    model_config = ConfigDict(allow_inf_nan=False)
    kind: Kind
    start: Annotated[int, Field(ge=0)]
    stop: Annotated[int, Field(ge=0)]
    points: list[Handle]


class _New(BaseModel):
    """A scenario to be started."""

    title: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
    template: str


class _Editor:
    """The answers to the page's requests, each named as its address is."""

    def __init__(self, files: ProjectFiles) -> None:
        self.files = files
        self.jobs = Jobs()

    def _read(self, edit: _Edit) -> tuple[Path, bytes]:
        """Return the scenario's file and the content that any changes rest on."""
        file = self.files.file(edit.name)
        if not edit.changes and not edit.edits:
            return file, self.files.read(file)
        if edit.base is None:
            return file, self.files.read(file, edit.version)
        content = self.files.read(file)
        return file, content if digest(content) == edit.version else edit.base.encode()

    def _draft(self, edit: _Edit) -> Draft:
        return make_draft(*self._read(edit), [*edit.changes, *edit.edits], self.files.folders)

    def _view(self, edit: _Edit) -> Json:
        file, content = self._read(edit)
        latest = digest(self.files.read(file))
        changes: list[Change | Edit] = [*edit.changes, *edit.edits]
        version = edit.version if changes and edit.version else digest(content)
        base = text_in(content, file)
        draft = make_draft(file, content, changes, self.files.folders)
        return draft_view(draft) | {
            "version": version,
            "base": base,
            "outdated": version != latest,
            "gaveWay": gave_way(base, draft.data, edit.edits),
            "canUndo": self.files.can_undo(file, version),
            "page": f"{portable(edit.name)}/index.html",
        }

    def check(self) -> Json:
        return self._view(_Edit.model_validate_json(request.data))

    def plan(self) -> Json:
        edit = _Plan.model_validate_json(request.data)
        return plan_view(self._draft(edit), with_season=edit.season)

    def picture(self) -> Json:
        draft = self._draft(_Edit.model_validate_json(request.data))
        return {"picture": data_uri("picture.jpg", picture_of(draft).jpeg)}

    def rebase(self) -> Json:
        edit = _Rebase.model_validate_json(request.data)
        file = self.files.file(edit.name)
        content = self.files.read(file)
        base = (edit.base or "").encode()
        rebase = Rebase(
            base=make_draft(file, base, (), self.files.folders),
            mine=make_draft(file, base, edit.edits, self.files.folders),
            theirs=make_draft(file, content, (), self.files.folders),
            choices=edit.choices if edit.onto == digest(content) else {},
        )
        rebase.carry_over(edit.edits)
        return {
            "version": digest(content),
            "base": rebase.theirs.text,
            "edits": [carried.model_dump() for carried in rebase.edits],
            "conflicts": [asdict(conflict) for conflict in rebase.conflicts],
        }

    def splice(self) -> Json:
        edit = _Splice.model_validate_json(request.data)
        return {"changes": splice(self._draft(edit), edit.kind, slice(edit.start, edit.stop), edit.points)}

    def upload(self) -> Json:
        uploads = {one.filename or "file": one.read() for one in request.files.getlist("files")}
        return {"changes": take_in(uploads, self.files.file(request.form["name"]), self.files)}

    def save(self) -> Json:
        edit = _Edit.model_validate_json(request.data)
        draft, file = self._draft(edit), self.files.file(edit.name)
        if draft.faults:
            raise InputError(*draft.faults)
        with confined(self.files.folders):
            load_scenario(file, draft.defaults, draft.content)  # which checks the sweep too
        now = time.time()
        self.files.save(file, draft.content, edit.version or abort(HTTPStatus.BAD_REQUEST))
        return self._view(_Edit(name=edit.name)) | {"savedAt": now}

    def restore(self) -> Json:
        earlier = _Restore.model_validate_json(request.data)
        file = self.files.file(earlier.name)
        content = encoded_like(self.files.read(file), earlier.text)
        make_draft(file, content, (), self.files.folders)  # which refuses what cannot be opened again
        now = time.time()
        self.files.save(file, content, earlier.version)
        return self._view(_Edit(name=earlier.name)) | {"savedAt": now}

    def _start(self, work: Callable[[Path, bytes, Sequence[Path], Progress], Json]) -> Json:
        draft = self._draft(_Edit.model_validate_json(request.data))
        return {"job": self.jobs.start(partial(work, draft.document.file, draft.content, draft.folders))}

    def remedies(self) -> Json:
        return self._start(offers.remedies)

    def design(self) -> Json:
        return self._start(offers.designs)

    def progress(self) -> Json:
        return self.jobs.news(_Job.model_validate_json(request.data).job)

    def cancel(self) -> Json:
        self.jobs.cancel(_Job.model_validate_json(request.data).job)
        return {}

    def undo(self) -> Json:
        edit = _Edit.model_validate_json(request.data)
        self.files.undo(self.files.file(edit.name))
        return self._view(_Edit(name=edit.name))

    def create(self) -> Json:
        new = _New.model_validate_json(request.data)
        if new.template not in TEMPLATES:
            abort(HTTPStatus.BAD_REQUEST)
        return {"name": self.files.create(new.title, new.template)}


def _refusal(error: Exception) -> ResponseReturnValue:
    """Return what the page shows of a request that could not be met."""
    if isinstance(error, ChangedOutside):
        faults = [Fault("The file was changed outside the editor, so nothing was written.")]
        status = HTTPStatus.CONFLICT
    elif isinstance(error, InputError):
        faults, status = list(error.faults), HTTPStatus.UNPROCESSABLE_ENTITY
    else:
        faults, status = [Fault(str(error))], HTTPStatus.BAD_REQUEST
    return {"faults": [fault_view(fault) for fault in faults]}, status


def editor(paths: Sequence[Path]) -> Blueprint:
    """Return the editor of the scenarios at these paths."""
    folder, files, token = bundled("templates") / "editor", ProjectFiles(paths), secrets.token_urlsafe()
    routes = Blueprint("editor", __name__, folder / "static", "/static", folder, url_prefix="/_edit")
    answers = _Editor(files)
    for answer in (
        answers.check,
        answers.plan,
        answers.splice,
        answers.upload,
        answers.save,
        answers.undo,
        answers.create,
        answers.rebase,
        answers.restore,
        answers.picture,
        answers.remedies,
        answers.design,
        answers.progress,
        answers.cancel,
    ):
        routes.add_url_rule(f"/{answer.__name__}", view_func=answer, methods=["POST"])
    for kind in (ChangedOutside, InputError, ValidationError, OSError):
        routes.register_error_handler(kind, _refusal)

    @routes.before_request
    def refuse_other_sites() -> None:
        # Only a page of this server can read the token, or send it with its own origin.
        request.max_content_length = 3 * SIZE_LIMIT
        is_same_origin = request.headers.get("Origin", request.host_url).rstrip(
            "/"
        ) == request.host_url.rstrip("/")
        has_token = secrets.compare_digest(request.headers.get("X-Editor-Token", "").encode(), token.encode())
        if not is_same_origin or (request.method == "POST" and not has_token):
            abort(HTTPStatus.FORBIDDEN)

    @routes.after_request
    def forbid_framing(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = _POLICY
        return response

    @routes.get("/")
    def page() -> str:
        return render_template(
            "editor.html",
            tables=form_tables(),
            controls={name: asdict(field.control) for name, field in form_fields().items()},
            scenarios=list(files.scenarios()),
            templates=TEMPLATES,
            token=token,
            project=digest(str(files.root.resolve())),
        )

    return routes
