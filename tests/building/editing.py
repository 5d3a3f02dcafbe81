"""An editor's page, as its server sees it."""

import io
import re
import time

from reportgen.building.editor.routes import editor
from reportgen.building.options import BuildOptions
from reportgen.building.preview import Preview
from reportgen.building.server import preview_app

COMMENTED = """\
# Our notes.
title = "North"   # as Dad called it

[supply]
pressure = "420 kPa"   # at noon

[field]
length = "40 m"
width = "20 m"   # paced

# The pipe from the auction.
[lateral]
length = "20 m"
diameter = "10 cm"
sprinklers = 2

[sprinkler]
nozzle = "6 mm"

[water]
min_depth = "10 mm"
every = "4 days"
max_rate = "20 mm/h"

[layout]
positions = [
  { x = "20 m", y = "2 m", run_time = "3 h" },   # by the gate
  { x = "20 m", y = "18 m" },   # by the ditch
]
"""


class Page:
    """The requests of an editor's page that has the scenario "a" open."""

    def __init__(self, source):
        app = preview_app(Preview([source], source.parent / "site", BuildOptions(), print))
        app.register_blueprint(editor([source]))
        self.client = app.test_client()
        self.html = self.client.get("/_edit/").text
        self.headers = {"X-Editor-Token": re.search('name="token" content="(.+?)"', self.html)[1]}

    def ask(self, action, status=200, **body):
        reply = self.client.post(f"/_edit/{action}", json={"name": "a"} | body, headers=self.headers)
        assert reply.status_code == status, reply.text
        return reply.json

    def save(self, changes, status=200):
        return self.ask("save", status, version=self.ask("check")["version"], changes=changes)

    def splice(self, kind, start, stop, *points):
        self.save(self.ask("splice", kind=kind, start=start, stop=stop, points=points)["changes"])

    def upload(self, files):
        data = {"name": "a", "files": [(io.BytesIO(content), name) for name, content in files.items()]}
        return self.client.post("/_edit/upload", data=data, headers=self.headers)


class Tab(Page):
    """A page that keeps the text that it started from, and its edits since."""

    def __init__(self, source):
        super().__init__(source)
        self.load(self.ask("check"))

    def load(self, answer):
        self.state = {"version": answer["version"], "base": answer["base"], "edits": answer.get("edits", [])}

    def edit(self, name, value=None, **where):
        self.state["edits"].append({"name": name, "value": value, **where})

    def draft(self, action="check", status=200, **body):
        return self.ask(action, status, **self.state, **body)

    def save_edits(self):
        self.load(self.draft("save"))

    def rebase(self, side=None):
        """Moves onto the file as it is, and gives the conflicts, each of which goes to this side."""
        answer = self.draft("rebase")
        conflicts = answer["conflicts"]
        if conflicts:
            choices = {conflict["id"]: side for conflict in conflicts}
            answer = self.draft("rebase", choices=choices, onto=answer["version"])
        self.load(answer)
        return conflicts

    def result_of(self, job):
        while not (news := self.ask("progress", job=job)).keys() & {"result", "faults"}:
            time.sleep(0.05)
        return news
