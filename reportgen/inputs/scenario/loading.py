"""From a scenario file to a checked scenario, with all of its faults reported together."""

import hashlib
import math
from dataclasses import replace
from pathlib import Path

from reportgen.changes.misfits import scenario_misfit
from reportgen.common.errors import InputError
from reportgen.common.messages import Amount, say
from reportgen.common.names import source_name
from reportgen.inputs.readers.tables.table import SIZE_LIMIT
from reportgen.inputs.readers.text import read_bytes
from reportgen.inputs.scenario.document import Document, read_document
from reportgen.inputs.scenario.picture import resolve_picture
from reportgen.inputs.scenario.scenario_file import Defaults, ScenarioFile
from reportgen.inputs.scenario.tables.air import AirTable
from reportgen.inputs.scenario.tables.calendar import CalendarOptions, CalendarTable, resolve_calendar
from reportgen.inputs.scenario.tables.crop import CropTable, resolve_season
from reportgen.inputs.scenario.tables.field import FieldTable, Ground, resolve_field
from reportgen.inputs.scenario.tables.field_test import FieldTestTable, resolve_field_test
from reportgen.inputs.scenario.tables.heading import Heading
from reportgen.inputs.scenario.tables.hose import HoseTable, resolve_hose
from reportgen.inputs.scenario.tables.lateral import LateralTable, resolve_lateral
from reportgen.inputs.scenario.tables.layout import (
    LayoutTable,
    resolve_positions,
    resolve_search,
    with_layout_limits,
)
from reportgen.inputs.scenario.tables.log import Log, LogTable, resolve_log
from reportgen.inputs.scenario.tables.mainline import MainlineTable, resolve_mainline
from reportgen.inputs.scenario.tables.prices import PricesTable, resolve_prices
from reportgen.inputs.scenario.tables.published import PublishedTable
from reportgen.inputs.scenario.tables.registry import TABLES, Tables
from reportgen.inputs.scenario.tables.soil import SoilTable, resolve_intake
from reportgen.inputs.scenario.tables.sprinkler import SprinklerTable, resolve_sprinkler
from reportgen.inputs.scenario.tables.supply import SupplyTable, resolve_supply, resolve_water_hours
from reportgen.inputs.scenario.tables.sweep import resolve_sweep
from reportgen.inputs.scenario.tables.water import WaterTable, resolve_limits, resolve_loss
from reportgen.inputs.scenario.tables.weather import LocalTime, WeatherTable
from reportgen.inputs.scenario.tables.wind import WindTable, resolve_winds
from reportgen.inputs.scenario.tables.work import WorkTable, resolve_work
from reportgen.model.hours import ALWAYS
from reportgen.model.limits import Limits
from reportgen.model.pipes import Pipe, feed_points
from reportgen.model.scenario import Scenario
from reportgen.model.season import Season
from reportgen.model.stated import Stated, StatedSprinkler
from reportgen.model.system import System
from reportgen.simulation.sprinklers import make_sprinkler

_SEASON_TABLES = ("crop", "soil", "weather")
_NEGLIGIBLE_GAP = 1.0  # m, between the water and the mainline


def load_scenario(path: Path, defaults: Defaults, content: bytes | None = None) -> ScenarioFile:
    """Return the scenario in this file, or in any `content` for it, with its bases and its sweep."""
    document = read_document(path, TABLES, content=content)
    source = resolve(document, defaults)
    if "sweep" not in document.data:
        return source
    return replace(source, sweep=resolve_sweep(document, lambda case: resolve(case, defaults).scenario))


def resolve(document: Document, defaults: Defaults) -> ScenarioFile:
    """Return what the document's tables mean. Raises InputError with the faults of them all."""
    document = document.fresh()
    tables = Tables(document)
    heading = tables.get(Heading) or Heading()
    units = heading.units or defaults.units

    # A table with faults is None here, and the others are still checked, against stand-ins.
    lateral_table = tables.get(LateralTable)
    sprinkler_table = tables.get(SprinklerTable)
    crop = tables.get(CropTable)
    usual_pipe = lateral_table.usual_pipe if lateral_table else Pipe(0.0)
    kind = lateral_table.kind if lateral_table else "hand-line"
    lateral_length = lateral_table.length if lateral_table else math.inf
    at_nozzles = sprinkler_table.pressure if sprinkler_table else None
    planted = crop.planted if crop else None

    mainline = tables.resolve(MainlineTable, resolve_mainline, usual_pipe)
    hose = tables.resolve(HoseTable, resolve_hose, usual_pipe)
    ground = tables.resolve(FieldTable, resolve_field, feed_points(mainline, hose))
    picture = tables.resolve(FieldTable, resolve_picture, ground) if ground else None
    supply = tables.resolve(SupplyTable, resolve_supply, at_nozzles)
    lateral = tables.resolve(LateralTable, resolve_lateral)
    stated_sprinkler = tables.resolve(SprinklerTable, resolve_sprinkler)
    work = tables.resolve(WorkTable, resolve_work, kind, planted, defaults.timezone)
    water_hours = tables.resolve(SupplyTable, resolve_water_hours, work.start) if work else None
    prices = resolve_prices(tables.get(PricesTable), defaults.prices)
    search = tables.resolve(LayoutTable, resolve_search, "mainline" in document.data, units, prices)
    given = tables.resolve(LayoutTable, resolve_positions, lateral_length)
    log = tables.resolve(LogTable, resolve_log)
    needs = tables.faults.attempt(_limits_and_season, tables, ground, defaults.timezone, log)
    limits, season = needs or (None, None)
    winds = tables.resolve(WindTable, resolve_winds)
    loss = tables.resolve(WaterTable, resolve_loss, tables.get(AirTable))
    calendar = tables.resolve(CalendarTable, resolve_calendar)
    field_test = tables.resolve(FieldTestTable, resolve_field_test, lateral, mainline)
    layout_table = tables.get(LayoutTable)
    work_table = tables.get(WorkTable)

    tables.faults.raise_any()
    assert ground and supply and lateral and stated_sprinkler and work and search and limits and winds
    assert layout_table and work_table and given is not None and loss is not None
    sprinkler = make_sprinkler(stated_sprinkler, lateral.riser_height)
    supply = replace(supply, hours=water_hours or ALWAYS)
    limits = with_layout_limits(limits, layout_table, planned=not given and not mainline)
    scenario = Scenario(
        system=System(ground.field, supply, lateral, sprinkler, winds, loss, limits, work, mainline, hose),
        search=search,
        given=given,
        stated=_stated(tables, stated_sprinkler, limits, season),
        reorder=layout_table.order == "shortest",
        restart_at=work_table.restart_at,
        season=season,
        field_test=field_test,
        in_feet=units == "us",
        file_digests=_digests(document),
    )
    document.refuse(scenario_misfit(scenario))
    _warn_of_a_gap(document, scenario.system)
    return ScenarioFile(
        name=source_name(document.file),
        title=heading.title or source_name(document.file),
        description=heading.description,
        units=units,
        tags=tuple(heading.tags),
        group=heading.group or "",
        design_sheet=heading.design_sheet,
        scenario=scenario,
        document=document,
        defaults=defaults,
        anchor=ground.anchor,
        clock=work_table.clock,
        calendar=calendar or CalendarOptions(),
        prices=prices,
        published=tables.get(PublishedTable),
        notes=tuple(document.notes),
        warnings=tuple(document.warnings),
        log=log,
        picture=picture,
    )


def _limits_and_season(
    tables: Tables, ground: Ground | None, timezone: str | None, log: Log | None
) -> tuple[Limits, Season | None] | None:
    """Return the limits and the season, or None if a table that they rest on has faults of its own."""
    document = tables.document
    present = [name for name in _SEASON_TABLES if name in document.data]
    if present not in ([], ["soil"], [*_SEASON_TABLES]):
        missing = (name for name in _SEASON_TABLES if name not in present)
        raise InputError(
            *(document.fault(f"a season needs a [{name}] table too", present[0]) for name in missing)
        )
    water = tables.get(WaterTable)
    work = tables.get(WorkTable)
    supply = tables.get(SupplyTable)
    allocation = supply.max_water if supply else None
    if allocation and "crop" not in present:
        text = "is for a season, which needs [crop], [soil] and [weather]; a cycle's goes under [layout]"
        raise document.error(text, "supply", "max_water")
    if water and not present:
        return resolve_limits(document, water, None, None, 1), None
    crop = tables.get(CropTable)
    soil = tables.get(SoilTable)
    weather = tables.get(WeatherTable)
    if not (water and ground and work and soil) or ("crop" in present and not (crop and weather)):
        return None
    intake = None
    if not water.max_rate:
        intake = resolve_intake(document, soil, ground.field.slope, crop.crop if crop else None)
    season = None
    if crop and weather:
        longitude = ground.anchor.lon if ground.anchor else None
        local = LocalTime(work.timezone or timezone, longitude)
        season = resolve_season(document, crop, soil, weather, work.start, log, local)
        season = replace(season, allocation=allocation)
    shortest_cycle = max(work.shortest_cycle, supply.shortest_cycle if supply else 1)
    return resolve_limits(document, water, intake, season, shortest_cycle), season


def _stated(tables: Tables, sprinkler: StatedSprinkler, limits: Limits, season: Season | None) -> Stated:
    """Return what a change needs to know of these tables, which have no faults."""
    lateral = tables.get(LateralTable)
    mainline = tables.get(MainlineTable)
    hose = tables.get(HoseTable)
    layout = tables.get(LayoutTable)
    water = tables.get(WaterTable)
    supply = tables.get(SupplyTable)
    assert lateral and layout and water and supply
    without_days_off = resolve_limits(tables.document, water, limits.max_rate, season, supply.shortest_cycle)
    return Stated(
        sprinkler=sprinkler,
        outlets=lateral.outlets,
        lateral_c=lateral.hazen_williams_c,
        mainline_c=mainline.hazen_williams_c if mainline else None,
        hose_c=hose.hazen_williams_c if hose else None,
        min_du=layout.min_du,
        planner_keys=layout.planner_keys,
        every_without_days_off=without_days_off.every,
        depth_without_days_off=without_days_off.min_depth,
    )


def _digests(document: Document) -> tuple[str, ...]:
    """Return a digest of each file that the document names."""
    digests = []
    for name, table in TABLES.items():
        for key in table.file_keys:
            if key in document.data.get(name, {}):
                file = document.named_file(document.data[name][key].strip(), name, key)
                digests.append(hashlib.sha256(read_bytes(file, SIZE_LIMIT)).hexdigest())
    return tuple(digests)


def _warn_of_a_gap(document: Document, system: System) -> None:
    if not system.mainline or not system.supply.at:
        return
    inlet = system.mainline.runs[0].route[0]
    gap = math.dist(inlet, system.supply.at)
    if gap > _NEGLIGIBLE_GAP:
        document.warnings.append(
            say(
                "The mainline starts {gap} from the water, and the pipe between them is not counted.",
                gap=Amount(gap, "length"),
            )
        )
