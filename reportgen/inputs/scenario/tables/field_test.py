"""The [field_test] table: the farm's own catch cans, to compare the model with or to fit it to."""

import numpy as np

from reportgen.analysis.audit import audit
from reportgen.analysis.audit.cans import CanTest
from reportgen.inputs.scenario.can_tests import CanTestTable, messages_with_keys, read_can_test
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.values import Line, Pressure, Prose
from reportgen.model.field_test import FieldTest, Uniformity
from reportgen.model.pipes import Lateral, Mainline


class FieldTestTable(CanTestTable):
    """A catch-can test of this equipment. Distances along a lateral start at a sprinkler."""

    calibrate: bool = False
    """Fit the throw and the pattern to the cans. Otherwise they are only compared."""
    pressure: Pressure | None = None
    """At the nozzles during the test; the scenario's own if left out."""
    name: Line | None = None
    """This and the next two are allowed, so that an [[audit]] of cans alone can be pasted here."""
    title: Line | None = None
    description: Prose = ""


def resolve_field_test(
    document: Document, table: FieldTestTable, lateral: Lateral | None, mainline: Mainline | None
) -> FieldTest:
    """Return the test with its scores. Spacings that it leaves out are the lateral's and the mainline's."""
    test = read_can_test(document, table, "field_test")
    cans, gaps = test.cans, np.diff(lateral.outlets if lateral else ())
    along = table.sprinkler_spacing or (float(np.median(gaps)) if len(gaps) else None)
    between = table.lateral_spacing or (mainline.valve_spacing if mainline else None)
    source = _source(test)
    with messages_with_keys():
        overlap = {} if source == "unknown" else {"lateral_spacing": between, "sprinkler_spacing": along}
        if test.layout == "lateral" and not cans.to_scale:
            overlap = {"lateral_spacing": between}  # refused, with a message that asks for the distances
        scored = audit(test, **overlap)
    measured = [Uniformity(score.spacing, score.du, score.cu) for score in scored.by_spacing]
    if not measured and scored.du is not None and scored.cu is not None:
        measured = [Uniformity(between, scored.du, scored.cu)]
    document.note(*test.notes)
    x, y = (cans.x, cans.y) if cans.scattered else np.meshgrid(cans.x, cans.y)
    caught = ~np.isnan(cans.values)
    return FieldTest(
        source=source,
        cans=np.column_stack([x[caught], 0 * x[caught] if test.layout == "radial" else y[caught]]),
        catches=cans.values[caught],
        measured=tuple(measured),
        sprinkler_spacing=table.sprinkler_spacing,
        pressure=table.pressure,
        calibrate=table.calibrate,
    )


def _source(test: CanTest) -> str:
    if not test.cans.to_scale or test.layout not in ("lateral", "radial"):
        return "unknown"
    return "sprinkler" if test.layout == "radial" or test.cans.surround_one_head else "lateral"
