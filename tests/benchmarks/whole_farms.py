"""Made-up farms of a real size, in keys that the latest release reads too."""

from datetime import date, timedelta

START = date(2027, 4, 19)
ETO = [f"{mm} mm/day" for mm in (0.8, 1.3, 2.4, 3.7, 5, 6.1, 6.8, 5.9, 4.1, 2.5, 1.1, 0.7)]


def field(crop, valves=16, laterals=2, days=180, **supply):
    length = f"{18 * valves} m"
    return {
        "field": {"length": length, "width": "192 m"},
        "supply": {"pressure": "380 kPa", **supply},
        "mainline": {
            "from": ["0 m", "0 m"],
            "to": [length, "0 m"],
            "diameter": "150 mm",
            "valve_spacing": "18 m",
            "laterals": laterals,
        },
        "lateral": {"length": "186 m", "diameter": "98 mm", "spacing": "12 m"},
        "sprinkler": {"model": "impact-5/32"},
        "crop": crop | {"until": START + timedelta(days - 1)},
        "soil": {"texture": "loam"},
        "weather": {"eto": ETO, "rain": ["15 mm"] * 12},
        "work": {
            "start": START,
            "hours": "05:00-21:00",
            "move_at": ["06:00", "18:00"],
            "move_time": "45 min",
        },
    }


HAY = {"name": "alfalfa", "cuttings": [date(2027, 6, 7), date(2027, 7, 19), date(2027, 8, 30)]}
TURN = {"from": "2027-04-19 06:00", "every": "12 days", "lasts": "8 days"}
FARMS = {
    "Pasture on a well": field({"name": "pasture"}),
    "Hay on a ditch turn": field(HAY, hours=TURN),
    "Hay on a ditch turn, with too few lines": field(HAY, valves=24, laterals=1, hours=TURN),
}
