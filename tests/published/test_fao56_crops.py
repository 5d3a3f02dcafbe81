"""The crop table and the Kc curve against pyfao56, which carries the tables of FAO-56."""

import datetime

import numpy as np
import pandas as pd
import pyfao56
import pytest
from pyfao56.tools.tables import FAO56Tables

from reportgen.simulation.agronomy.crops import CROPS, crop_curve, season_length

# Each crop's row in tables 12, 22 and 11. None: pasture's stages.
ROWS = {
    "alfalfa": ("alfalfa hay individual cutting periods", "alfalfa for hay", "alfalfa first cutting cycle"),
    "clover": ("clover hay individual cutting periods", "clover hay berseem", "alfalfa first cutting cycle"),
    "sudan grass": (
        "sudangrass individual cutting periods",
        "sudangrass hay annual",
        "sudan first cutting cycle",
    ),
    "grass hay": ("rye grass hay averaged cutting effects", "rye grass hay", None),
    "bermuda grass": (
        "bermuda hay averaged cutting effects",
        "bermuda for hay",
        "bermuda hay several cuttings",
    ),
    "pasture": ("grazing pasture rotated", "grazing pasture rotated", None),
    "turf": ("turfgrass cool season", "turfgrass cool season", None),
    "mint": ("mint", "mint", None),
    "barley": ("barley", "barley", "barley oats wheat"),
    "oats": ("oats", "oats", "barley oats wheat"),
    "spring wheat": ("spring wheat", "spring wheat", "barley oats wheat"),
    "winter wheat": ("winter wheat frozen soils", "winter wheat", "winter wheat"),
    "maize": ("maize field grain corn 18% moisture", "maize field grain corn", "maize grain"),
    "sweet corn": ("maize sweet corn fresh", "maize sweet corn", "maize sweet"),
    "sorghum": ("sorghum grain", "sorghum grain", "sorghum"),
    "potato": ("potato", "potato", "potato"),
    "sugar beet": ("sugar beet", "sugar beet", "sugarbeet"),
    "carrot": ("carrots", "carrots", "carrots"),
    "onion": ("onions dry", "onions dry", "onion dry"),
    "dry beans": ("beans dry pulses", "beans dry pulses", "beans dry"),
    "green beans": ("beans green", "beans green", "beans green"),
    "peas": ("peas fresh", "peas fresh", "peas"),
    "lentil": ("lentil", "lentil", "lentil"),
    "soybean": ("soybeans", "soybeans", "soybeans"),
    "sunflower": ("sunflower", "sunflower", "sunflower"),
    "cotton": ("cotton", "cotton", "cotton"),
    "broccoli": ("broccoli", "broccoli", "broccoli"),
    "cabbage": ("cabbage", "cabbage", "cabbage"),
    "lettuce": ("lettuce", "lettuce", "lettuce"),
    "spinach": ("spinach", "spinach", "spinach"),
    "tomato": ("tomato", "tomato", "tomato"),
    "pumpkin": ("pumpkin winter squash", "pumpkin winter squash", "pumpkin winter squash"),
    "brussels sprouts": ("brussel sprouts", "brussel sprouts", "crucifers"),
    "cauliflower": ("cauliflower", "cauliflower", "cauliflower"),
    "celery": ("celery", "celery", "celery"),
    "garlic": ("garlic", "garlic", "onion dry"),
    "green onion": ("onions green", "onoins green", "onion green"),
    "onion seed": ("onions seed", "onions seed", "onion seed"),
    "radish": ("radish", "radishes", "radish"),
    "eggplant": ("eggplant", "eggplant", "eggplant"),
    "sweet pepper": ("sweet peppers bell", "sweet peppers bell", "sweet peppers bell"),
    "cantaloupe": ("cantaloupe", "cantaloupe", "cantaloupe"),
    "cucumber": ("cucumber fresh market", "cucumber fresh market", "cucumber"),
    "pickling cucumber": ("cucumber machine harvest", "cucumber machine harvest", "cucumber"),
    "zucchini": ("squash zucchini", "squash zucchini", "squash zucchini"),
    "melon": ("sweet melons", "sweet melons", "sweet melons"),
    "watermelon": ("watermelon", "watermelon", "water melons"),
    "table beet": ("beets table", "beets table", "beets table"),
    "cassava": ("cassava year 1", "cassava year 1", "cassava year 1"),
    "cassava second year": ("cassava year 2", "cassava year 2", "cassava year 2"),
    "parsnip": ("parsnip", "parsnip", "carrots"),
    "sweet potato": ("sweet potato", "sweet potato", "sweet potato"),
    "turnip": ("turnip rutabaga", "turnip rutabaga", "beets table"),
    "chickpea": ("chickpea", "chickpea", "lentil"),
    "garbanzo": ("garbanzo", "garbanzo", "lentil"),
    "faba bean": ("faba bean broad fresh", "faba bean broad fresh", "faba bean broad"),
    "dry faba bean": ("faba bean broad dry seed", "faba bean broad dry seed", "faba bean broad dry"),
    "cowpea": ("green gram cowpeas harvested dry", "green gram cowpeas", "green gram cowpeas"),
    "fresh cowpea": ("green gram cowpeas harvested fresh", "green gram cowpeas", "green gram cowpeas"),
    "green gram": ("green gram cowpeas harvested dry", "green gram cowpeas", "green gram cowpeas"),
    "groundnut": ("groundnut peanut", "groundnut peanut", "groundnut"),
    "dry peas": ("peas dry seed", "peas dry seed", "peas"),
    "artichoke": ("artichokes", "artichokes", "artichoke"),
    "asparagus": ("asparagus", "asparagus", "asparagus"),
    "strawberry": ("strawberries", "strawberries", None),
    "flax": ("flax", "flax", "flax"),
    "sisal": ("sisal", "sisal", "citrus"),
    "castor bean": ("castorbean ricinus", "castorbean ricinus", "castor beans"),
    "canola": ("rapeseed canola", "rapeseed canola", "barley oats wheat"),
    "safflower": ("safflower", "safflower", "safflower"),
    "sesame": ("sesame", "sesame", "sesame"),
    "millet": ("millet", "millet", "millet"),
    "sweet sorghum": ("sorgum sweet", "sorghum sweet", "sorghum"),
    "alfalfa seed": ("alfalfa for seed", "alfalfa for seed", None),
    "bermuda grass seed": ("bermuda hay spring crop for seed", "spring crop for seed", "bermuda for seed"),
    "extensive pasture": ("grazing pasture extensive", "grazing pasture extensive", None),
    "warm-season turf": ("turfgrass warm season", "turfgrass warm season", None),
    "sugarcane": ("sugarcane", "sugarcane", "sugarcane virgin"),
    "ratoon sugarcane": ("sugarcane", "sugarcane", "sugarcane ratoon"),
    "banana": ("banana second year", "banana second year", "banana second year"),
    "banana first year": ("banana first year", "banana first year", "banana first year"),
    "cacao": ("cacao", "cacao", "citrus"),
    "coffee": ("coffee bare ground cover", "coffee", "citrus"),
    "date palm": ("date palms", "date palms", "citrus"),
    "palm": ("palm trees", "palm trees", "citrus"),
    "pineapple": ("pineapple bare soil", "pineapple", "pineapple"),
    "rubber": ("rubber trees", "rubber trees", "citrus"),
    "tea": ("tea non-shaded", "tea non-shaded", "citrus"),
    "shaded tea": ("tea shaded", "tea shaded", "citrus"),
    "berries": ("berries bushes", "berries bushes", "deciduous orchard"),
    "table grapes": ("grapes table raisin", "grapes table raisin", "grapes"),
    "wine grapes": ("grapes wine", "grapes wine", "grapes"),
    "hops": ("hops", "hops", "hops"),
    "almond": ("almonds no ground cover", "almonds", "deciduous orchard"),
    "apple": (
        "apples cherries pears active ground cover killing frost",
        "apples cherries pears",
        "deciduous orchard",
    ),
    "cherry": (
        "apples cherries pears active ground cover killing frost",
        "apples cherries pears",
        "deciduous orchard",
    ),
    "pear": (
        "apples cherries pears active ground cover killing frost",
        "apples cherries pears",
        "deciduous orchard",
    ),
    "apricot": (
        "apricots peaches stone fruit active ground cover killing frost",
        "apricots peaches stone fruit",
        "deciduous orchard",
    ),
    "peach": (
        "apricots peaches stone fruit active ground cover killing frost",
        "apricots peaches stone fruit",
        "deciduous orchard",
    ),
    "plum": (
        "apricots peaches stone fruit active ground cover killing frost",
        "apricots peaches stone fruit",
        "deciduous orchard",
    ),
    "avocado": ("avocado no ground cover", "avocado", "citrus"),
    "citrus": ("citrus no ground cover 70% canopy", "citrus 70% canopy", "citrus"),
    "conifers": ("conifer trees", "conifer trees", "citrus"),
    "kiwi": ("kiwi", "kiwi", "grapes"),
    "olive": (
        "olives 40% to 60% ground coverage by canopy",
        "olives 40% to 60% ground coverage by canopy",
        "olives",
    ),
    "pistachio": ("pistachios no ground cover", "pistachios", "pistachios"),
    "walnut": ("walnut orchard", "walnut orchard", "walnuts"),
}
TABLES = FAO56Tables()


def rows(table, name, columns):
    found = table[table["Crop"].str.strip() == name]
    return [tuple(float(value) for value in row) for row in found[columns].to_numpy()]


@pytest.mark.parametrize("name", CROPS)
def test_the_defaults_are_those_of_the_tables(name):
    crop, (in_12, in_22, in_11) = CROPS[name], ROWS[name]
    lengths = ["Lini", "Ldev", "Lmid", "Llate"]
    assert [crop.kc] == rows(TABLES.table12, in_12, ["Kcmini", "Kcmmid", "Kcmend"])
    assert [(crop.root_depth, crop.depletion)] == rows(TABLES.table22, in_22, ["Zrmax1", "pbase"])
    assert [(crop.height,)] == rows(TABLES.table12, in_12, ["hmax"])
    if in_11:
        assert crop.stages in rows(TABLES.table11, in_11, lengths)
    else:
        assert [crop.stages[:2]] == rows(TABLES.table11, "grass pasture", lengths[:2])
    if crop.cutting_stages:
        later = in_11.replace("first cutting cycle", "other cutting cycles")
        assert crop.cutting_stages in rows(TABLES.table11, later, lengths)


def test_ky_is_that_of_table_24():
    # pyfao56 lacks this table. Banana's range is 1.2 to 1.35, and citrus's 1.1 to 1.3.
    published = {
        0.7: {"groundnut"},
        0.8: {"safflower"},
        0.85: {"cotton", "table grapes", "wine grapes", "soybean"},
        0.9: {"sorghum"},
        0.95: {"cabbage", "sunflower"},
        1.0: {"sugar beet"},
        1.05: {"tomato", "winter wheat"},
        1.1: {"alfalfa", "onion", "sweet pepper", "potato", "watermelon"},
        1.15: {"dry beans", "green beans", "peas", "dry peas", "spring wheat"},
        1.2: {"sugarcane", "ratoon sugarcane"},
        1.25: {"maize"},
        1.3: {"citrus"},
        1.35: {"banana", "banana first year"},
    }
    expected = {name: ky for ky, names in published.items() for name in names}
    assert {name: crop.ky for name, crop in CROPS.items() if crop.ky} == expected


def peer(crop, stages, reference_et):
    dates = [datetime.date(2021, 4, 1) + datetime.timedelta(day) for day in range(reference_et.size)]
    keys = [date.strftime("%Y-%j") for date in dates]
    weather = pyfao56.Weather()
    weather.wndht = 2.0
    weather.wdata = pd.DataFrame({"ETref": reference_et, "Rain": 0.0, "Wndsp": 2.0, "RHmin": 45.0}, keys)
    parameters = pyfao56.Parameters(Zrini=crop.initial_root_depth, Zrmax=crop.root_depth)
    parameters.Kcmini, parameters.Kcmmid, parameters.Kcmend = crop.kc
    parameters.Lini, parameters.Ldev, parameters.Lmid, parameters.Lend = stages
    model = pyfao56.Model(keys[0], keys[-1], parameters, weather)
    model.run()
    return model.odata


@pytest.mark.parametrize("name", ["potato", "barley", "lettuce", "pasture"])
def test_daily_crop_et_and_root_depth_agree_with_pyfao56(name):
    crop = CROPS[name]
    reference_et = np.random.default_rng(1).uniform(1, 9, season_length(crop))
    kc, roots = crop_curve(crop, reference_et.size, None)
    expected = peer(crop, crop.stages, reference_et)
    assert kc * reference_et == pytest.approx(expected["ETcm"].to_numpy(float), rel=0.001)
    assert roots == pytest.approx(expected["Zr"].to_numpy(float), rel=0.001)


def test_each_growth_of_alfalfa_agrees_with_a_run_of_pyfao56():
    alfalfa = CROPS["alfalfa"]
    first = peer(alfalfa, (10, 30, 25, 10), np.full(75, 6.0))["ETcm"].tolist()
    later = peer(alfalfa, (5, 20, 10, 10), np.full(45, 6.0))["ETcm"].tolist()
    assert 6 * crop_curve(alfalfa, 165, None)[0] == pytest.approx(first + 2 * later, rel=0.001)
