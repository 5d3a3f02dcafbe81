"""The commands that read one data file, outside any project."""

import json
from pathlib import Path
from typing import Annotated, Any

from reportgen.cli.arguments import (
    AsJson,
    Sheet,
    option,
    parse_length,
    parse_pairs,
    parse_time_zone,
)
from reportgen.cli.terminal import reported, show
from reportgen.common.errors import Fault, InputError
from reportgen.common.names import on_disk


def audit(
    cans: Path,
    lateral_spacing: Annotated[str | None, option('Between sets, such as "50 ft".')] = None,
    sprinkler_spacing: Annotated[str | None, option("Along the lateral.")] = None,
    layout: Annotated[str | None, option("grid, list, lateral or radial, if it is misjudged.")] = None,
    unit: Annotated[str | None, option("Of the catch: mm, in, mL, in/h and so on.")] = None,
    distance_unit: Annotated[str | None, option("Of the distances: m or ft.")] = None,
    can_diameter: Annotated[str | None, option("Turns volumes into depths.")] = None,
    can_spacing: Annotated[str | None, option("For a grid without distances.")] = None,
    lateral_at: Annotated[str | None, option("Where the lateral lay among the columns.")] = None,
    sheet: Sheet = None,
    test: Annotated[
        str | None, option("Which of several tests in the file: a number, a name or all.")
    ] = None,
    run_time: Annotated[str | None, option('How long the test ran, such as "2 h".')] = None,
    pressure: Annotated[
        list[str] | None, option("At a nozzle by the cans. Repeat it for readings along the lateral.")
    ] = None,
    first_pressure: Annotated[str | None, option("At the first sprinkler.")] = None,
    last_pressure: Annotated[str | None, option("At the last sprinkler.")] = None,
    nozzle_flow: Annotated[
        list[str] | None, option("Of a sprinkler by the cans. It may be repeated too.")
    ] = None,
    first_flow: Annotated[str | None, option("Of the first sprinkler.")] = None,
    last_flow: Annotated[str | None, option("Of the last sprinkler.")] = None,
    nozzle: Annotated[str | None, option('Its size when new, such as "5/32 in".')] = None,
    model: Annotated[str | None, option("A catalogue name, in place of --nozzle.")] = None,
    soil_deficit: Annotated[str | None, option("The depth that the soil had room for.")] = None,
    set_time: Annotated[str | None, option("How long the grower runs a set.")] = None,
    pump_flow: Annotated[str | None, option("For a pump test.")] = None,
    pump_lift: Annotated[str | None, option("From the water, while pumping, up to the gauge.")] = None,
    pump_pressure: Annotated[str | None, option("At the pump's outlet.")] = None,
    pump_head: Annotated[str | None, option("In place of the lift and the pressure.")] = None,
    pump_power: Annotated[str | None, option('At the meter, such as "7.5 kW".')] = None,
    fuel: Annotated[str | None, option("diesel, petrol, propane or natural gas.")] = None,
    fuel_use: Annotated[str | None, option('Such as "1.2 gal/h".')] = None,
    hours_a_year: Annotated[str | None, option("Of pumping.")] = None,
    as_json: AsJson = False,
) -> None:
    """Evaluate a running system from its catch cans and other readings."""
    flags = {
        "run_time": run_time,
        "pressure": pressure,
        "first_pressure": first_pressure,
        "last_pressure": last_pressure,
        "nozzle_flow": nozzle_flow,
        "first_flow": first_flow,
        "last_flow": last_flow,
        "nozzle": nozzle,
        "model": model,
        "soil_deficit": soil_deficit,
        "set_time": set_time,
        "pump_flow": pump_flow,
        "pump_lift": pump_lift,
        "pump_pressure": pump_pressure,
        "pump_head": pump_head,
        "pump_power": pump_power,
        "fuel": fuel,
        "fuel_use": fuel_use,
        "hours_a_year": hours_a_year,
    }
    with reported():
        from reportgen.analysis.audit.visit import evaluate_visit
        from reportgen.cli.summaries import audit_json, audit_summary
        from reportgen.inputs.readers.cans.details import US_UNITS
        from reportgen.inputs.readers.cans.read import read_cans
        from reportgen.inputs.scenario.readings import readings_among
        from reportgen.model.prices import Prices
        from reportgen.publish.locale import Locale

        catches = read_cans(
            on_disk(cans),
            layout=layout,
            unit=unit,
            distance_unit=distance_unit,
            can_diameter=parse_length(can_diameter, "--can-diameter"),
            can_spacing=parse_length(can_spacing, "--can-spacing"),
            lateral_at=parse_length(lateral_at, "--lateral-at", "-10 km"),
            sheet=sheet,
            test=test,
            with_details=True,
        )
        given = {key: _parse_reading(key, text) for key, text in flags.items() if text}
        given["lateral_spacing"] = parse_length(lateral_spacing, "--lateral-spacing")
        given["sprinkler_spacing"] = parse_length(sprinkler_spacing, "--sprinkler-spacing")
        visit = evaluate_visit(catches, readings_among(given), Prices())
        typed = " ".join(map(str, (lateral_spacing, can_spacing, distance_unit, *flags.values())))
        is_us = catches.in_us_units or US_UNITS.search(typed)
        locale = Locale("us" if is_us else "metric")
        if as_json:
            show([json.dumps(audit_json(visit, locale), allow_nan=False)])
        else:
            show(audit_summary(visit, locale))


def _parse_reading(key: str, text: object) -> Any:
    """Return the value in SI of the flag for one of a visit's readings."""
    from reportgen.inputs.scenario.readings import read_reading

    try:
        return read_reading(key, text)
    except ValueError as error:
        raise InputError(Fault(str(error), key="--" + key.replace("_", "-"))) from None


def inspect(
    file: Path,
    column: Annotated[list[str] | None, option("Name a weather column, as eto=ETOS.")] = None,
    column_unit: Annotated[list[str] | None, option("Give a weather column's unit, as solar=W/m2.")] = None,
    units: Annotated[str | None, option("metric or us, for weather columns that state none.")] = None,
    reference: Annotated[str | None, option("grass or alfalfa, for an ET column that does not say.")] = None,
    date_order: Annotated[str | None, option("dmy, mdy, ymd, yyddd or serial.")] = None,
    station: Annotated[str | None, option("Which of several stations in the file.")] = None,
    timezone: Annotated[str | None, option("The field's, such as America/Boise, for hours in UTC.")] = None,
    running_totals: Annotated[
        list[str] | None, option("rain or eto, if it is a total so far; or none.")
    ] = None,
    latitude: Annotated[float | None, option("Degrees north.", min=-90, max=90)] = None,
    elevation: Annotated[str | None, option('Such as "1200 m".')] = None,
    wind_height: Annotated[str | None, option('Such as "2 m".')] = None,
    compute_eto: Annotated[
        bool, option("Compute reference ET though the file has it.", "--compute-eto")
    ] = False,
    crs: Annotated[str | None, option("A boundary's coordinate system, such as EPSG:32611.")] = None,
    field: Annotated[str | None, option("Which of several fields in a log.")] = None,
    sheet: Sheet = None,
    as_json: AsJson = False,
) -> None:
    """Show what is read from weather, a boundary, catch cans, a log, heights or a curve."""
    columns = parse_pairs(column, "--column")
    column_units = parse_pairs(column_unit, "--column-unit")
    with reported():
        from reportgen.cli.summaries import inspection_summary
        from reportgen.inputs.readers.inspection import inspect_file
        from reportgen.inputs.readers.weather.types import WeatherOptions
        from reportgen.publish.locale import Locale

        options = WeatherOptions(
            columns=columns,
            units=units,
            column_units=column_units,
            reference=reference,
            latitude=latitude,
            elevation=parse_length(elevation, "--elevation", "-450 m"),
            wind_height=parse_length(wind_height, "--wind-height", "0.5 m"),
            date_order=date_order,
            compute_eto=compute_eto,
            station=station,
            timezone=parse_time_zone(timezone),
            running_totals=[name for name in running_totals if name != "none"] if running_totals else None,
            sheet=sheet,
        )
        found = inspect_file(on_disk(file), options, crs, field)
        found["notes"] = list(map(Locale().tell_author, found["notes"]))
        show([json.dumps(found, allow_nan=False)] if as_json else inspection_summary(found))
