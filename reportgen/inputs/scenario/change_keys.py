"""Changes to a scenario as the keys of its file.

A kind of change says which keys are written. Their values are those of the changed scenario, so two changes
to one key come out as both together.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.changes import hose, lateral, layout, limits, mainline, sprinkler, work
from reportgen.changes.change import Change, apply_changes
from reportgen.changes.misfits import Misfit
from reportgen.changes.round_numbers import RoundNumbers
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.toml_text import (
    Keys,
    Table,
    Writer,
    angle_text,
    clock_text,
    cycle_text,
    share_text,
    toml_lines,
)
from reportgen.model.pipes import Hose, Mainline, Pipe, PipeRun, Section
from reportgen.model.scenario import Scenario


class Paste(NamedTuple):
    """Lines of TOML to put into a file, and the keys, as "table.key", that must then go."""

    lines: str
    replaces: tuple[str, ...]


def to_paste(changes: Sequence[Change], scenario: Scenario, document: Document) -> Paste:
    """Return what a person does to the scenario's file to make these changes."""
    keys = change_keys(changes, scenario, document)
    changed = document.changed(keys, (document.file, 1))
    replaces = []
    for name in keys:
        replaces += [f"{name}.{key}" for key in document.data.get(name, {}) if key not in changed.data[name]]
    return Paste(toml_lines(keys), tuple(replaces))


def change_keys(changes: Sequence[Change], scenario: Scenario, document: Document) -> Keys:
    """Return the keys that make these changes in the scenario's file. The changes must fit it."""
    changed = apply_changes(scenario, changes)
    if isinstance(changed, Misfit):
        raise document.error(changed.text, *changed.path)
    spelling = _Spelling(changed, document)
    keys: Keys = {}
    for change in changes:
        for name, table in _KEYS[type(change)](spelling).items():
            keys[name] = keys.get(name, {}) | table
    return keys


@dataclass(frozen=True)
class _Spelling:
    """The keys for each part of a changed scenario. A part that a later change has undone has none."""

    scenario: Scenario
    document: Document  # as it was

    @property
    def write(self) -> Writer:
        return Writer(self.scenario.in_feet)

    def written(self, table: str) -> Table:
        return dict(self.document.data.get(table, {}))

    # The sprinkler and its pressure

    def nozzle(self) -> Keys:
        bore = self.scenario.stated.sprinkler.nozzle
        return {"sprinkler": {"nozzle": self.write.nozzle(bore)}} if bore else {}

    def model(self) -> Keys:
        return {"sprinkler": {"model": self.scenario.system.sprinkler.model}}

    def flow(self) -> Keys:
        flow = self.scenario.stated.sprinkler.flow
        return {"sprinkler": {"flow": self.write(flow, "flow")}} if flow else {}

    def radius(self) -> Keys:
        radius = self.scenario.stated.sprinkler.radius
        return {"sprinkler": {"radius": self.write(radius, "length")}} if radius else {}

    def part_circle(self) -> Keys:
        return {"sprinkler": {"part_circle": self.scenario.stated.sprinkler.part_circle}}

    def pressure(self) -> Keys:
        supply = self.scenario.system.supply
        pressure = self.write(supply.pressure, "pressure")
        if not supply.wanted_at_nozzles:
            table = {"pressure": pressure}
            if "pressure_is" in self.written("supply"):
                table["pressure_is"] = "gauge"
            return {"supply": table}
        keys: Keys = {"sprinkler": {"pressure": pressure}}
        if "pressure" not in self.written("supply"):  # as in a brief
            keys["supply"] = {"pressure": "auto"}
        return keys

    # Sizes of pipe

    def size(self, pipe: Pipe) -> Table:
        if pipe.size:
            return {"pipe": pipe.size.name}
        return {"diameter": self.write(pipe.diameter, "depth")}

    def size_and_c(self, pipe: Pipe) -> Table:
        """Return the size of a section or a branch, with its C unless that is its name's."""
        if pipe.size and pipe.size.hazen_williams_c == pipe.hazen_williams_c:
            return self.size(pipe)
        return self.size(pipe) | {"hazen_williams_c": pipe.hazen_williams_c}

    def sections(self, sections: Sequence[Section]) -> Table:
        # The last takes up whatever is left, so its length may be rounded.
        lengths = [section.length for section in sections]
        lengths[-1] = RoundNumbers(self.scenario.in_feet).near(lengths[-1], "length")
        rows = []
        for length, section in zip(lengths, sections, strict=True):
            rows.append({"length": self.write(length, "length")} | self.size_and_c(section.pipe))
        return {"sections": rows}

    def sizes(self, sections: Sequence[Section], stated_c: float | None) -> Table:
        """Return the sizes for a table that states this C, which other pipes may rest on, and so stays."""
        pipe = sections[0].pipe
        unnamed_c = self.scenario.stated.lateral_c or Pipe.hazen_williams_c
        usual_c = pipe.size.hazen_williams_c if pipe.size else unnamed_c
        if len(sections) == 1 and pipe.hazen_williams_c == (stated_c or usual_c):
            return self.size(pipe)
        return self.sections(sections)

    # The lateral

    def lateral_sizes(self) -> Keys:
        return {"lateral": self.sizes(self.scenario.system.lateral.sections, self.scenario.stated.lateral_c)}

    def lateral_length(self) -> Keys:
        keys = {"length": self.write(self.scenario.system.lateral.length, "length")}
        if "sections" in self.written("lateral"):  # they must add up to it
            keys |= self.lateral_sizes()["lateral"]
        return {"lateral": keys}

    def outlets(self) -> Keys:
        stated = self.scenario.stated.outlets
        if not stated.spacing:
            return {"lateral": {"sprinklers": stated.count or "auto"}}
        spacing = self.write(stated.spacing, "length")
        first_at = self.write(self.scenario.system.lateral.outlets[0], "length")
        return {"lateral": {"spacing": spacing, "first_at": first_at}}

    # The mainline

    @property
    def main(self) -> Mainline:
        assert self.scenario.system.mainline
        return self.scenario.system.mainline

    def route(self, run: PipeRun) -> Table:
        start, *via, end = map(self.write.place, run.route)
        return {"from": start, "via": via, "to": end} if via else {"from": start, "to": end}

    def valves(self, run: PipeRun) -> Table:
        if not run.valve_spacing:
            return {"valves": False}
        return {
            "first_valve": self.write(run.first_valve, "length"),
            "valve_spacing": self.write(run.valve_spacing, "length"),
            "side": run.side,
        }

    def branch(self, run: PipeRun) -> Table:
        if len(run.sections) > 1:
            return self.route(run) | self.sections(run.sections) | self.valves(run)
        return self.route(run) | self.size_and_c(run.sections[0].pipe) | self.valves(run)

    def with_branches(self, keys: Table) -> Keys:
        """Return these keys of the mainline, and its branches in full, so that they take over none."""
        branches = [self.branch(run) for run in self.main.runs[1:]]
        if branches or "branches" in self.written("mainline"):
            return {"mainline": keys | {"branches": branches}}
        return {"mainline": keys}

    def mainline_sizes(self) -> Keys:
        return self.with_branches(self.sizes(self.main.runs[0].sections, self.scenario.stated.mainline_c))

    def valve_spacing(self) -> Keys:
        run = self.main.runs[0]
        keys = {"valve_spacing": self.write(self.main.valve_spacing, "length")}
        if run.valve_spacing:
            keys["first_valve"] = self.write(run.first_valve, "length")
        return self.with_branches(keys)

    def moved_mainline(self) -> Keys:
        run = self.main.runs[0]
        keys = self.route(run) | {"side": run.side}
        if "sections" in self.written("mainline"):  # they must add up to its length
            keys |= self.mainline_sizes()["mainline"]
        return {"mainline": keys}

    def new_mainline(self) -> Keys:
        run = self.main.runs[0]
        keys = self.route(run) | self.valve_spacing()["mainline"] | self.valves(run)
        if "via" in self.written("mainline"):
            keys.setdefault("via", [])
        if "valves" in self.written("mainline"):
            keys.setdefault("valves", True)
        return {"mainline": keys | self.mainline_sizes()["mainline"]}

    # The hose

    @property
    def hose(self) -> Hose:
        assert self.scenario.system.hose
        return self.scenario.system.hose

    def hose_length(self) -> Keys:
        return {"hose": {"length": self.write(self.hose.length, "length")}}

    def hose_bore(self) -> Keys:
        return {"hose": {"diameter": self.write(self.hose.pipe.diameter, "depth")}}

    def hydrants(self) -> Keys:
        return {"hose": {"hydrants": [self.write.place(point) for point in self.hose.hydrants]}}

    def new_hose(self) -> Keys:
        return {"hose": self.hydrants()["hose"] | self.hose_length()["hose"] | self.hose_bore()["hose"]}

    # The layout, the limits and the work

    def positions(self) -> Keys:
        rows = []
        for position in layout.given_positions(self.scenario):
            x, y = self.write.place((position.x, position.y))
            row: Table = {"x": x, "y": y, "angle": angle_text(position.angle)}
            if position.run_minutes:
                row["run_time"] = f"{position.run_minutes} min"
            if position.outlets:
                row["sprinklers_at"] = [self.write(outlet, "length") for outlet in position.outlets]
            rows.append(row)
        return {"layout": {"positions": rows}}

    def asked_of_the_planner(self, key: str) -> Keys:
        return {"layout": {key: getattr(self.scenario.search, key)}} if self.scenario.is_planned else {}

    def cycle(self) -> Keys:
        wanted = self.scenario.system.limits
        depth = self.write(wanted.min_depth, "depth")
        return {"water": {"every": cycle_text(wanted.every), "min_depth": depth}}

    def least_du(self) -> Keys:
        return {"layout": {"min_du": share_text(self.scenario.system.limits.min_du or 0)}}

    def most_water(self) -> Keys:
        return {"layout": {"max_water": self.write(self.scenario.system.limits.max_water or 0, "volume")}}

    def depth_counted(self) -> Keys:
        wanted = self.scenario.system.limits
        if wanted.efficiency:
            return {"water": {"efficiency": share_text(wanted.efficiency)}}
        return {"water": {"cover": share_text(wanted.cover)}}

    def move_at(self) -> Keys:
        return {"work": {"move_at": [clock_text(time) for time in self.scenario.system.work.move_at]}}

    def run_time(self) -> Keys:
        hours, minutes = divmod(self.scenario.system.work.run_time or 0, 60)
        return {"work": {"run_time": f"{hours} h {minutes} min" if minutes else f"{hours} h"}}

    def daily_hours(self) -> Keys:
        (hours,) = self.scenario.system.work.by_weekday[0]
        keys: Table = {"hours": f"{clock_text(hours.start)}-{clock_text(hours.end)}"}
        if self.written("work").get("days_off"):
            keys["days_off"] = []
        return {"work": keys}


_KEYS: dict[type[Change], Callable[[_Spelling], Keys]] = {
    sprinkler.NozzleBore: _Spelling.nozzle,
    sprinkler.CatalogueNozzle: _Spelling.model,
    sprinkler.FlowControl: _Spelling.flow,
    sprinkler.Radius: _Spelling.radius,
    sprinkler.PartCircles: _Spelling.part_circle,
    sprinkler.WorkingPressure: _Spelling.pressure,
    lateral.LateralSizes: _Spelling.lateral_sizes,
    lateral.LateralLength: _Spelling.lateral_length,
    lateral.SprinklerCount: _Spelling.outlets,
    lateral.SprinklerSpacing: _Spelling.outlets,
    mainline.NewMainline: _Spelling.new_mainline,
    mainline.MainlineAtLeast: _Spelling.mainline_sizes,
    mainline.ValveSpacing: _Spelling.valve_spacing,
    mainline.MovedMainline: _Spelling.moved_mainline,
    mainline.Laterals: lambda after: {"mainline": {"laterals": after.main.laterals}},
    mainline.ValveLoss: lambda after: {"mainline": {"valve_loss": after.main.valve_loss}},
    mainline.BendLoss: lambda after: {"mainline": {"bend_loss": after.main.bend_loss}},
    hose.NewHose: _Spelling.new_hose,
    hose.HoseLength: _Spelling.hose_length,
    hose.HoseBore: _Spelling.hose_bore,
    hose.Hydrants: _Spelling.hydrants,
    hose.HydrantLoss: lambda after: {"hose": {"valve_loss": after.hose.valve_loss}},
    layout.Positions: _Spelling.positions,
    layout.AddedPositions: _Spelling.positions,
    layout.TurnedPositions: _Spelling.positions,
    layout.WorkedOutTimes: _Spelling.positions,
    layout.Moves: lambda after: after.asked_of_the_planner("moves"),
    layout.UsualSearch: lambda after: after.asked_of_the_planner("method"),
    layout.AnyAngle: lambda after: after.asked_of_the_planner("angles"),
    limits.Cycle: _Spelling.cycle,
    limits.Efficiency: _Spelling.depth_counted,
    limits.Cover: _Spelling.depth_counted,
    limits.RateRule: lambda after: {"water": {"rate_rule": after.scenario.system.limits.rate_rule}},
    limits.LeastDu: _Spelling.least_du,
    limits.MostWater: _Spelling.most_water,
    work.PumpTimer: lambda _: {"work": {"pump_timer": True}},
    work.Staggered: lambda _: {"work": {"stagger": True}},
    work.Crews: lambda after: {"work": {"crews": after.scenario.system.work.crews}},
    work.DailyHours: _Spelling.daily_hours,
    work.NoFixedMoveTimes: _Spelling.move_at,
    work.MoveAt: _Spelling.move_at,
    work.RunTime: _Spelling.run_time,
    work.OneRound: lambda _: {"work": {"style": "grouped"}},
    work.EstimatedMoveTime: lambda _: {"work": {"move_time": "auto"}},
    work.EqualSets: lambda _: {"work": {"equal_sets": True}},
    work.RoundTo: lambda after: {"work": {"round_to": f"{after.scenario.system.work.round_to} min"}},
}
