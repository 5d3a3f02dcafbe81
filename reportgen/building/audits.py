"""The audits that _site.toml asks for."""

from dataclasses import dataclass

from reportgen.analysis.audit.visit import Visit, evaluate_visit
from reportgen.common.digests import digest
from reportgen.common.errors import did_you_mean
from reportgen.inputs.scenario.can_tests import messages_with_keys, read_can_test
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.readings import readings_among
from reportgen.inputs.scenario.site_schema import AuditTable, SiteSettings
from reportgen.inputs.scenario.tables.prices import resolve_prices


@dataclass(frozen=True)
class AuditSource:
    """An audit's settings, its evaluation, and a digest of its file of catches."""

    table: AuditTable
    visit: Visit
    digest: str


def load_audit(number: int, settings: SiteSettings, document: Document) -> AuditSource:
    """Return the audit with this index in the settings, read and evaluated, or raise InputError."""
    table = settings.audit[number]
    comparisons = [comparison.name for comparison in settings.comparison]
    if table.comparison and table.comparison not in comparisons:
        text = f'no comparison is named "{table.comparison}".{did_you_mean(table.comparison, comparisons)}'
        raise document.error(text, "audit", number, "comparison")
    test = read_can_test(document, table, "audit", number, with_details=True)
    prices = resolve_prices(table.prices, settings.prices)
    with messages_with_keys():
        visit = evaluate_visit(test, readings_among(dict(table)), prices)
    file = document.named_file(table.file, "audit", number, "file")
    return AuditSource(table, visit, digest(file.read_bytes()))
