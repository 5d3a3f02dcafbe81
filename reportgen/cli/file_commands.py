"""The commands that read one data file, outside any project."""

import json
from pathlib import Path
from typing import Annotated

from reportgen.cli.arguments import (
    AsJson,
    Sheet,
    option,
    parse_length,
    parse_pairs,
    parse_time_zone,
)
from reportgen.cli.terminal import reported, show
from reportgen.common.names import on_disk


def audit(
    cans: Path,
    lateral_spacing: Annotated[
        str | None, option('Overlap the catches at this spacing, such as "50 ft".')
    ] = None,
    sprinkler_spacing: Annotated[str | None, option("Along the lateral, for a radial leg.")] = None,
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
    as_json: AsJson = False,
) -> None:
    """Score a catch-can test."""
    with reported():
        from reportgen.analysis.audit import audit as score
        from reportgen.cli.summaries import audit_json, audit_summary
        from reportgen.inputs.readers.cans.read import read_cans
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
        )
        scored = score(
            catches,
            lateral_spacing=parse_length(lateral_spacing, "--lateral-spacing"),
            sprinkler_spacing=parse_length(sprinkler_spacing, "--sprinkler-spacing"),
        )
        typed = f"{lateral_spacing} {can_spacing} {distance_unit}".lower()
        locale = Locale("us" if "ft" in typed or "feet" in typed else "metric")
        show(
            [json.dumps(audit_json(scored, locale), allow_nan=False)]
            if as_json
            else audit_summary(scored, locale)
        )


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
    columns, column_units = parse_pairs(column, "--column"), parse_pairs(column_unit, "--column-unit")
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
