"""Each service's layout as it is downloaded, and every number accounted for or asked about."""

import io
import json
import random
import zipfile
from datetime import date, timedelta

import pytest

from tests.support import command, small

# FAO-56 example 8 gives Ra = 32.2 MJ/m2 at 20° S on 3 September. With 28 and 12 °C, equation 52 gives this.
HARGREAVES = 0.0023 * (20 + 17.8) * 16**0.5 * 0.408 * 32.2
NOAA = 'STATION,NAME,LATITUDE,DATE,PRCP,PRCP_ATTRIBUTES,TMAX,TMIN\n"USC1","A, ID US",-20,2023-09-03,'
CANADA = (
    '"Longitude (x)","Latitude (y)","Station Name","Climate ID","Date/Time","Year","Month","Day",'
    '"Max Temp (°C)","Max Temp Flag","Min Temp (°C)","Min Temp Flag","Total Rain (mm)","Total Rain Flag",'
    '"Total Precip (mm)","Total Precip Flag","Spd of Max Gust (km/h)"\n'
    '-80,-20,"A","61",2023-09-03,2023,09,03,28.0,"",12.0,"",1.0,"",2.54,"",<31\n'
)
KNMI = "RH = rain\n\n# STN,YYYYMMDD,   TN,   TX,   RH, EV24\n\n  260,20230903,  120,  280,   25,   46\n"
DSSAT = (
    "*WEATHER DATA : A\n\n@ INSI      LAT     LONG  ELEV   TAV   AMP REFHT WNDHT\n"
    "  ABCD  -20.000  -45.000   900  13.0  24.0 -99.0 -99.0\n"
)
OPEN_METEO = "latitude,longitude,elevation,timezone\n-20.0,-45.0,660.0,GMT\n\n"
DOWNLOADS = [
    ("NOAA daily summaries", NOAA + '0.10,",,7,",82,54\n', 0.0023 * 37.8 * (28 / 1.8) ** 0.5 * 0.408 * 32.2),
    ("NOAA daily summaries", NOAA + '2.5,",,7,",28.1,12.1\n', HARGREAVES),
    ("NOAA daily summaries", NOAA + '"   25",",,7,","  280","  120"\n', HARGREAVES),
    ("Environment Canada", CANADA, HARGREAVES),
    ("KNMI", KNMI, 4.6),
    (
        "SILO",
        "station,YYYY-MM-DD,daily_rain,daily_rain_source,et_short_crop\n9,2023-09-03,  2.5,25,  4.6\n",
        4.6,
    ),
    (
        "SILO",
        '" * Patched Point data for station: 9 A   Lat: -20.00 Long: 151.26"\n'
        "Date       Day Date2      T.Max Smx Rain   Srn  Evap Sev FAO56\n"
        "(yyyymmdd)  () (ddmmyyyy)  (oC)  ()   (mm)  ()  (mm)  ()  (mm)\n"
        "20230903   246  3-09-2023  28.0  25    2.5  25   7.1  25   4.6\n",
        4.6,
    ),
    (
        "SIAR",
        "IdEstacion;Fecha;Año;Dia;Precipitación (mm);PePMon;EtPMon\n3;03/09/2023;2023;246;2,5;0,9;4,6\n",
        4.6,
    ),
    (
        "Open-Meteo",
        OPEN_METEO
        + "time,rain_sum (mm),precipitation_sum (mm),et0_fao_evapotranspiration (mm)\n2023-09-03,1,2.5,4.6\n",
        4.6,
    ),
    (
        "Open-Meteo",
        OPEN_METEO + "time,temperature_2m_max (°C),temperature_2m_min (°C),rain_sum (mm),showers_sum (mm)\n"
        "2023-09-03,28,12,1.0,1.5\n",
        HARGREAVES,
    ),
    (
        "DSSAT",
        DSSAT + "@DATE  SRAD  TMAX  TMIN  RAIN  DEWP  WIND\n23246  19.1  28.0  12.0   2.5\n",
        HARGREAVES,
    ),
    ("DSSAT", DSSAT + "@  DATE  SRAD  TMAX  TMIN  RAIN\n2023246  19.1  28.0  12.0   2.5\n", HARGREAVES),
    (
        "APSIM",
        "[weather.met.weather]\nlatitude = -20.0 (DECIMAL DEGREES)\nyear day radn maxt mint rain evap code\n"
        "() () (MJ/m^2) (oC) (oC) (mm) (mm) ()\n2023 246 19.1 28.0 12.0 2.5 7.7 222222\n",
        HARGREAVES,
    ),
]


@pytest.fixture
def inspected(saved):
    def read(content, *flags):
        done = command("inspect", saved(content), "--json", *flags)
        assert done.status == 0, done.err
        return json.loads(done.out)

    return read


def column(found, name):
    return [day[name] for day in found["days"]]


def daily(header, *cells, first=date(2024, 6, 10)):
    return f"Date,{header}\n" + "".join(f"{first + timedelta(n)},{cell}\n" for n, cell in enumerate(cells))


@pytest.mark.parametrize(("layout", "text", "eto"), DOWNLOADS, ids=[one[0] for one in DOWNLOADS])
def test_a_download_needs_no_options(inspected, layout, text, eto):
    found = inspected(text)
    (day,) = found["days"]
    assert (found["layout"], day["date"]) == (layout, "2023-09-03")
    assert (day["eto_mm"], day["rain_mm"]) == pytest.approx((eto, 2.5), abs=0.05)
    assert ("Hargreaves" in " ".join(found["notes"])) == (eto != 4.6)


def test_marks_of_a_trace_and_of_a_failed_check(inspected):
    assert column(inspected(KNMI.replace("  25,", "  -1,")), "rain_mm") == [0]
    assert column(inspected(NOAA + '0.10,",G,7,",82,54\n'), "rain_mm") == [None]


def test_only_dssat_s_lines_may_stop_short_between_spaces(inspected, saved):
    rows = "@DATE SRAD TMAX TMIN RAIN WIND\n23246 20.0 28.0 12.0 2.5 170\n23247 20.0 28.0 12.0 4.0\n"
    assert column(inspected(DSSAT + rows), "rain_mm") == [2.5, 4]

    plain = "Date ETo(mm) Rain(mm)\n2023-09-03 4.6 2.5\n2023-09-04 4.0\n2023-09-05 4.2 0\n"
    done = command("inspect", saved(plain), "--json")
    assert done.status == 1 and ":3: has 2 values but the header has 3" in done.err


def test_a_zip_of_one_table_is_read(inspected):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("etmgeg_260.txt", KNMI)
    assert column(inspected(packed.getvalue()), "eto_mm") == [4.6]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Rain (year to date) (mm),Rain (daily) (mm)", ["212,0", "212,0", "218.6,6.6", "218.6,0"]),
        ("Cumulative rain (mm),Rain (mm)", ["2,0", "2,0", "8.6,6.6", "8.6,0"]),
        ("Rain total (mm),Rain (mm)", ["12,0", "12,0", "18.6,6.6", "18.6,0"]),
        ("Rain (max) (mm),Rain (mm)", ["0,0", "0,0", "2.1,6.6", "0,0"]),
        ("Rain (mm),Rain (in)", ["0,0", "0,0", "6.6,0.26", "0,0"]),
        ("PRCP (tenths of mm)", [0, 0, 66, 0]),
        ("Rain (0.1 mm)", [0, 0, 66, 0]),
        ("Rain (tenths) (mm)", [0, 0, 66, 0]),
        ("Rain (hundredths of an inch)", [0, 0, 26, 0]),
    ],
)
def test_a_label_is_read_to_its_end(inspected, header, cells):
    found = inspected(daily(f"ETo (mm),{header}", *(f"5,{cell}" for cell in cells)))
    assert column(found, "rain_mm") == pytest.approx([0, 0, 6.6, 0], abs=0.005)
    assert ("were not used" in " ".join(found["notes"])) == ("," in header)


def test_a_labelled_running_total_gives_its_rises(inspected):
    text = daily("ETo (mm),Rain YTD (mm)", "1,600", "1,604", "1,3", "1,3", first=date(2023, 12, 30))
    assert column(inspected(text), "rain_mm") == [None, 4, 3, 0]


def hours(header, cell, skip=()):
    stamps = [f"2024-06-{day}T{hour:02}:00" for day in (10, 11) for hour in range(24)]
    return f"time,{header}\n" + "".join(f"{at},{cell(n)}\n" for n, at in enumerate(stamps) if n not in skip)


def test_hours_are_added_up_and_a_day_that_lacks_one_is_a_gap(inspected):
    found = inspected(hours("ETo (mm),Rain (mm/h)", lambda n: f"0.25,{1.5 * (n in (3, 9))}", skip=[30]))
    assert (column(found, "eto_mm"), column(found, "rain_mm")) == ([6, None], [3, None])


def test_hourly_temperatures_give_the_day_s_extremes(inspected):
    text = "Date,Hour,Temp (C)\n" + "".join(
        f"2023-09-03,{n}00,{ {5: 12, 15: 28}.get(n, 17) }\n" for n in range(1, 25)
    )
    assert column(inspected(text, "--latitude", -20), "eto_mm") == pytest.approx([HARGREAVES], abs=0.02)


STATIONS = "Station,Date,ETo (mm),Rain (mm)\nNorth,2024-06-10,5,1\nCoast,2024-06-11,2,3\n"
RUNNING = daily("ETo (mm),Rain (mm)", "5,0", "5,4", "5,4", "5,4", "5,9")
FIVE_DIGITS = "Date,ETo (mm),Rain (mm)\n25102,5,1\n25103,5,2\n"
SO_FAR_TODAY = hours("ETo (mm),Rain (mm)", lambda n: f"0.25,{(n % 24 > 3) * 2 + (n % 24 > 9)}")
REMEDIES = [
    (STATIONS, '--station "North"', ["--station", "North"], [1]),
    (
        STATIONS.replace("Station", "Where").replace("11", "10")
        + "North,2024-06-11,5,2\nCoast,2024-06-11,2,0\n"
        "North,2024-06-12,5,2\nCoast,2024-06-12,2,0\n",
        'station = "Where"',
        ["--column", "station=Where", "--station", "coast"],
        [3, 0, 0],
    ),
    (
        hours("ETo (mm),Rain (mm)", lambda n: f"0.25,{n % 2}")
        .replace("T", ",")
        .replace("time,E,o", "Date,When,ETo"),
        "--column hour=When",
        ["--column", "hour=When"],
        [12, 12],
    ),
    (RUNNING, "--running-totals rain", ["--running-totals", "rain"], [None, 4, 0, 0, 5]),
    (RUNNING, "--running-totals none", ["--running-totals", "none"], [0, 4, 4, 4, 9]),
    (SO_FAR_TODAY, "--running-totals rain", ["--running-totals", "rain"], [3, 3]),
    (
        daily("ETo (mm),Rain (mm)", "5,0", "9,0", "15,1", "20,0"),
        "--running-totals eto",
        ["--running-totals", "eto"],
        [0, 0, 1, 0],
    ),
    (
        daily("ETo (mm),Rain (mm),Precip (mm)", "5,1,4"),
        '"rain=Rain (mm)"',
        ["--column", "rain=Rain (mm)"],
        [1],
    ),
    (daily("ETo (mm),Rain (mm),Rain (mm)", "5,1,4"), '"rain=3"', ["--column", "rain=3"], [1]),
    (daily("ETo (mm),Rain (mm x 10)", "5,50"), '"0.1 mm" if', ["--column-unit", "rain=0.1 mm"], [5]),
    (FIVE_DIGITS, "2025-04-12", ["--date-order", "yyddd"], [1, 2]),
    (FIVE_DIGITS, "1968-09-21", ["--date-order", "serial"], [1, 2]),
    (daily("Tmax (C),Tmin (C),Rain (mm)", "28,12,1"), "--latitude", ["--latitude", "40"], [1]),
    (daily("ETo,Rain", "0.2,1"), "--units us", ["--units", "us"], [25.4]),
    (daily("ETo (mm),Rain (mm)", *["0.3,0"] * 5), '"mm" there', ["--column-unit", "eto=mm"], [0] * 5),
    (daily("ET (mm),Rain (mm)", "5,1"), "--reference grass", ["--reference", "grass"], [1]),
    (daily("Use (mm),Rain (mm)", "5,1"), "--column eto=", ["--column", "eto=Use"], [1]),
    ("Date,ETo (mm),Rain (mm)\n01/02/2024,3,1\n", "--date-order dmy", ["--date-order", "dmy"], [1]),
    ("When,ETo (mm),Rain (mm)\n20240610,3,1\n", "--column date=", ["--column", "date=When"], [1]),
]


@pytest.mark.parametrize(("text", "remedy", "flags", "rain"), REMEDIES, ids=[one[1] for one in REMEDIES])
def test_a_doubt_is_a_question_whose_answer_works(saved, inspected, text, remedy, flags, rain):
    refused = command("inspect", saved(text))
    assert refused.status == 1 and remedy in " ".join(refused.err.split())
    assert column(inspected(text, *flags), "rain_mm") == rain


@pytest.mark.parametrize(("recorded", "planted"), [(2022, 2027), (2023, 2026), (2023, 2027)])
def test_a_leap_day_neither_doubles_nor_drops_rain(build, site, recorded, planted):
    first = date(recorded, 7, 1)
    wet = date(recorded + 1, 3, 1) - timedelta(1)
    record = daily(
        "ETo (mm),Rain (mm)", *(f"4,{60 * (first + timedelta(n) == wet)}" for n in range(365)), first=first
    )
    crop = {"name": "maize", "planted": date(planted, 11, 1)}
    text = small(crop=crop, soil={"texture": "loam"}, weather={"file": "w.csv"}, work={"start": None})
    build({"a.toml": text, "w.csv": record})
    rows = [line.split(",") for line in (site / "a/soil-water.csv").read_text("utf-8-sig").splitlines()]
    at = next(at for at, label in enumerate(rows[0]) if "rain" in label.lower())
    assert sum(float(row[at]) for row in rows[1:]) == pytest.approx(60)


EXTRAS = {
    "Rain (year to date) (mm)": lambda rain, eto, n: 200 + sum(rain[: n + 1]),
    "Rain total (mm)": lambda rain, eto, n: sum(rain[: n + 1]),
    "Accum. precip (mm)": lambda rain, eto, n: sum(rain[: n + 1]),
    "ETo (month to date) (mm)": lambda rain, eto, n: sum(eto[: n + 1]),
    "Total ETo (mm)": lambda rain, eto, n: sum(eto[: n + 1]),
    "Rain (max hourly) (mm)": lambda rain, eto, n: rain[n] / 3,
    "Rain rate (mm/h)": lambda rain, eto, n: rain[n] / 2,
    "Effective rain (mm)": lambda rain, eto, n: rain[n] * 0.8,
    "Rain (normal) (mm)": lambda rain, eto, n: 1.3,
    "No.": lambda rain, eto, n: n + 1,
    "Battery (V)": lambda rain, eto, n: 12.6,
}


def test_clutter_gives_the_clean_result_or_a_refusal(saved):
    rng, refused = random.Random(1), 0
    for _ in range(80):
        days = range(rng.randint(5, 40))
        rain = [rng.choice([0, 0, 0, round(rng.uniform(1, 30), 1)]) for _ in days]
        eto = [round(rng.uniform(2, 8), 1) for _ in days]
        columns = {
            "Date": [date(2024, 6, 1) + timedelta(n) for n in days],
            "ETo (mm)": eto,
            "Rain (mm)": rain,
        }
        for label in rng.sample(sorted(EXTRAS), rng.randint(1, 4)):
            columns[label] = [round(EXTRAS[label](rain, eto, n), 1) for n in days]
        labels = rng.sample(sorted(columns), len(columns))
        rows = [labels, *zip(*(columns[label] for label in labels), strict=True)]
        totals = [
            rng.choice(["", "Total", "Suma"]) if label == "Date" else round(sum(columns[label]), 1)
            for label in labels
        ]
        rows = [["Station 12", "2024"]] * rng.randint(0, 1) + rows + [totals] * rng.randint(0, 1)
        rows += [["Gauge cleaned:", "3 times"]] * rng.randint(0, 1)
        text = "".join(",".join(map(str, row)) + "\n" for row in rows)
        done = command("inspect", saved(text), "--json")
        refused += done.status
        if not done.status:
            found = json.loads(done.out)
            assert (column(found, "eto_mm"), column(found, "rain_mm")) == (eto, rain), text
    assert refused < 80 / 3


def test_a_logger_s_daily_row_is_for_the_day_that_has_just_ended(inspected):
    found = inspected(
        '"TOA5","A","CR300","1","Std","CPU:a","2","Daily"\n'
        '"TIMESTAMP","RECORD","AirTC_Max","AirTC_TMx","AirTC_Min","Rain_in_Tot"\n'
        '"TS","RN","Deg C","","Deg C","inch"\n"","","Max","TMx","Min","Tot"\n'
        '"2023-09-04 00:00:00",1,28,"2023-09-03 15:10:00",12,0.1\n',
        "--latitude",
        -20,
    )
    assert found["days"] == [
        {"date": "2023-09-03", "eto_mm": pytest.approx(HARGREAVES, abs=0.02), "rain_mm": 2.54}
    ]
    assert 'not used: "RECORD (RN)", "AirTC_TMx"' in " ".join(found["notes"])


def test_a_davis_report_between_spaces_from_a_station_without_a_solar_sensor(inspected):
    text = (
        "                  Temp     Hi    Low   Wind         Rain Hi Solar  In Air\n"
        "  Date    Time     Out   Temp   Temp    Dir   Rain  Rate     Rad. Density    ET\n" + "-" * 80 + "\n"
        " 9/03/23   6:00a  13.0   15.0   12.0    ---   0.00   0.0      ---   .0744  0.00\n"
        " 9/03/23  12:00p  24.0   24.0   13.0     NW   0.00   0.0      ---   .0744  0.00\n"
        " 9/03/23   6:00p  23.0   28.0   23.0      N   0.00   0.0      ---   .0744  0.00\n"
        " 9/04/23  12:00a  16.0   23.0   16.0    ---   2.50   4.0      ---   .0744  0.00\n"
    )
    found = inspected(text, "--units", "metric", "--latitude", -20, "--date-order", "mdy")
    assert found["days"] == [
        {"date": "2023-09-03", "eto_mm": pytest.approx(HARGREAVES, abs=0.02), "rain_mm": 2.5}
    ]


def test_aquacrop_takes_rain_from_the_file_beside_it(saved, inspected):
    def series(first_day, heading, values, kind=1):
        return (
            f"Hill, top\n {kind} : Daily records (1=daily, 2=10-daily)\n {first_day} : First day of record\n"
            f" 6 : First month of record\n 2024 : First year of record\n\n {heading}\n=====\n{values}"
        )

    saved(series(11, "Total Rain (mm)", "7.5\n0.0\n"), "data.PLU")
    found = inspected(series(10, "Average ETo (mm/day)", "4.0\n5.0\n6.0\n"))
    assert (column(found, "eto_mm"), column(found, "rain_mm")) == ([4, 5, 6], [None, 7.5, 0])
    assert "10-daily" in command("inspect", saved(series(1, "Average ETo (mm/day)", "4.0\n", kind=2))).err


def test_open_meteo_s_tables_give_one_record_and_the_rest_is_listed(inspected):
    current = "time,precipitation (mm),et0_fao_evapotranspiration (mm)\n2024-06-11T09:15,9,0.1\n\n"
    hourly = hours("precipitation (mm)", lambda n: 3 * (n == 30))
    days = "\ntime,et0_fao_evapotranspiration (mm)\n2024-06-10,4\n2024-06-11,5\n"
    found = inspected(OPEN_METEO + current + hourly + days)
    assert (column(found, "eto_mm"), column(found, "rain_mm")) == ([4, 5], [0, 3])
    assert "The table on lines 4 to 5 was left out." in found["notes"]


def test_a_dssat_flag_that_touches_the_next_value_is_no_exponent(inspected):
    found = inspected(DSSAT + "@DATE  SRAD  TMAX  TMIN  RAIN\n23246  19.1  28.0  12.0E102.5 ! storm\n")
    assert column(found, "rain_mm") == [102.5]
    assert "above the header" not in " ".join(found["notes"])


def test_every_line_and_column_left_out_is_listed(inspected):
    text = (
        "Station,Date,ETo (mm),Rain (mm),Sky\nA,2024-06-10,5,1,clear\n#A,2024-06-11,5,9,\n"
        "A,2024-06-10,5,1,clear\nB,2024-06-10,2,0,\n"
    )
    notes = " ".join(inspected(text, "--station", "A")["notes"])
    for part in ("on these lines: 3.", "left out: 4.", 'left out: "B".', 'not used: "Sky".'):
        assert part in notes
