"""The form's words. A key that is not named here is labelled by its own name."""

import re

TABLES = {
    "": "Name and units",
    "field": "1. Where is the field?",
    "supply": "2. What water do you have?",
    "crop": "3. What do you grow?",
    "soil": "Its soil",
    "weather": "Its weather",
    "lateral": "The lateral: the pipe that you move",
    "sprinkler": "The sprinklers",
    "water": "How much to water",
    "work": "Your working hours",
    "layout": "Positions of the lateral",
    "air": "Heat and humidity",
    "log": "What you have done so far",
    "calendar": "Your calendar",
    "field_test": "A catch-can test",
    "published": "Published figures to compare",
}

# By a key's dotted name, or by its last word wherever that stands.
_LABELS = {
    "x": "East (x)",
    "y": "North (y)",
    "crs": "Coordinate system",
    "diameter": "Inside diameter",
    "pipe": "Pipe by trade size",
    "hazen_williams_c": "Smoothness (Hazen–Williams C)",
    "npsh": "Suction head needed (NPSH)",
    "sprinklers_at": "Sprinklers' distances from the inlet",
    "via": "Bends on the way",
    "default": "Any day not filled in",
    "field.length": "Length, west to east",
    "field.width": "Width, south to north",
    "field.boundary": "Boundary file",
    "field.feature": "Which field of the file",
    "field.outline": "Corners",
    "field.outline_unit": "Unit of the corners",
    "field.keep_dry": "Strips to keep dry",
    "field.terrain_crs": "Terrain file's coordinate system",
    "field.picture": "Aerial picture",
    "field.picture_crs": "Picture's coordinate system",
    "field.picture_points": "Two known points of the picture",
    "supply.at": "Where the water is",
    "supply.max_flow": "Most flow you can draw",
    "supply.max_water": "Water allowed for the season",
    "supply.hours": "When the water is yours",
    "supply.hours.from": "One turn starts",
    "supply.hours.every": "It comes every",
    "supply.hours.lasts": "It lasts",
    "supply.closed": "Days with no water",
    "lateral.sprinklers": "Number of sprinklers",
    "lateral.spacing": "Distance between sprinklers",
    "lateral.first_at": "Distance to the first sprinkler",
    "sprinkler.nozzle": "Nozzle size",
    "sprinkler.radius": "How far it throws",
    "sprinkler.radius_at": "Pressure for that throw",
    "water.min_depth": "Least depth at each watering",
    "water.every": "Water every",
    "water.max_rate": "Fastest that the soil takes water",
    "work.start": "First day",
    "work.hours": "When someone can move pipe",
    "work.move_at": "Times of day to move",
    "work.pump_timer": "A timer can start and stop the water",
    "layout.min_du": "Least evenness (DU)",
    "layout.moves": "Number of moves",
    "wind.from": "Blows from",
    "crop.name": "Crop",
    "crop.planted": "Planted, or starts to grow",
    "crop.until": "Last day of the season",
    "crop.kc": "Crop coefficients (Kc)",
    "crop.ky": "Yield response (Ky)",
    "crop.cuttings": "Days of cutting",
    "weather.file": "Weather file",
    "weather.eto": "Water use of grass (reference ET)",
    "weather.units": "Units in the weather file",
    "weather.compute_eto": "Work out reference ET from the weather",
    "log.watered": "Waterings",
    "log.rain": "Rain gauge",
}

# In place of the schema's help, where that speaks of TOML.
HELP = {
    "field.length": "",
    "field.width": "",
    "field.outline": "In order round the field. They can be drawn on the map.",
    "field.holes": "Ground within the field that is not watered, each by its corners.",
    "field.keep_dry": "Such as a road, each by its corners.",
    "crop.name": "Pick one from the list. For any other, say under More which crop it is like.",
    "crop.planted": "The first day of work, if left empty.",
    "supply.at": "A design needs it. It can be placed on the map.",
    "supply.hours": "Leave it empty if the water is always there.",
    "water.min_depth": "Empty this if you give a crop, and the crop and soil will set it.",
    "water.every": "Empty this if you give a crop, and it will suit the crop and any turn of the water.",
    "water.max_rate": "Empty this if you give a soil, to use the usual figure for that soil.",
    "work.hours": "Such as 06:00-20:00, or 06:00-08:00, 18:00-20:00 for morning and evening.",
    "work.move_at": "Such as 06:00 and 18:00. The water then runs from one move until the next.",
    "weather.eto": "For each month, such as 4.5 mm/day or 5.4 in/month. A weather file needs none of this.",
    "weather.columns": "For a quantity such as eto, the heading of its column in the file.",
    "weather.column_units": "For a quantity such as solar, its unit in the file.",
}

# The places of a list of fixed length, but for x and y and the months.
PARTS = {
    "crop.kc": ["Early", "Mid-season", "At the end"],
    "crop.stages": ["Early days", "Growing days", "Mid-season days", "Late days"],
    "field.heights": ["East (x)", "North (y)", "Height"],
    "field.picture_points.pixel": ["From the left", "From the top"],
    "supply.pump_curve": ["Flow", "Head"],
    "sprinkler.profile_points": ["Distance", "Catch"],
}

# The ways of giving a key, by their kind of control.
WAYS = {
    ("supply.hours", "single"): "The same hours every day",
    ("work.hours", "single"): "The same hours every day",
    ("hose.hydrants", "single"): "A number, for the planner to place",
    ("hose.hydrants", "list"): "At these places",
    ("weather.rain", "single"): "No rain (type none)",
    ("weather.rain", "fixed"): "Month by month",
}


def label_of(name: str) -> str:
    """Return the label of the key with this dotted name."""
    key = name.rpartition(".")[2]
    return _LABELS.get(name) or _LABELS.get(key) or key.replace("_", " ").capitalize()


def without_toml(text: str) -> str:
    """Return a help text with its keys as plain words, and without any example in TOML."""
    text = re.sub(r"[,:]?( such)?( as)? [\[{].*[\]}]", "", text)
    text = re.sub(r"\b([a-z]{3,})\.([a-z_]{3,})\b", r"the \1's \2", text)
    return text.replace('"', "").replace("_", " ")


def hint_of(expects: str) -> str:
    """Return what a value's schema expects, as short words to show in its empty box."""
    return re.sub(r"^.*?such as ", "e.g. ", without_toml(expects))
