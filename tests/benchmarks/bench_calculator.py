"""What the calculator adds to a cold build, and what a reader downloads for it."""

import gzip
import time

from reportgen.building.calculators import site_calculator
from reportgen.inputs.scenario.site_schema import SiteSettings
from reportgen.publish.calculator.pages import calculator_files
from reportgen.publish.page import Page
from reportgen.publish.site import Site


def run():
    site = Site(SiteSettings())
    # Every build reads the translations and the base template, with or without a calculator.
    Page(site, "field-sheet.html", site.locale(language="es")).file("field-sheet.html")
    started = time.process_time()
    calculator = site_calculator([], "metric", use_cache=False)
    tables = time.process_time() - started
    files = calculator_files(calculator, site)
    pages = time.process_time() - started - tables
    size = len(gzip.compress(files["calculator.html"]))
    yield "Processor time in a cold build", f"{tables:.2f} s for its tables, and {pages:.2f} s for two pages"
    yield "Its page with all of its data, compressed", f"{size / 1000:.0f} kB"
