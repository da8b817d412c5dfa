"""Small plants for tests, written as rows, and solved in this process."""

from tests.plants.kit import DirectLink, inputs_of
from xlplanner.planning.inputs import book_of, read_inputs
from xlplanner.plants.lines.audit import audit
from xlplanner.plants.lines.loading import load
from xlplanner.plants.lines.model.formulation import LinesFormulation
from xlplanner.solving.prove import Prover
from xlplanner.solving.task import Options
from xlplanner.solving.workbench import Workbench


def plant_of(sheets, **settings):
    inputs = inputs_of(sheets, **settings)
    assert inputs.is_sound, inputs.problems
    return load(inputs.tables)


def plant_in(folder):
    inputs = read_inputs(book_of(folder), {})
    assert inputs.is_sound, inputs.problems
    return load(inputs.tables)


def proved(plant, solver="HiGHS", first_plan=None, seconds=60):
    """The standing, and the workbench with the model's own figures."""
    link = DirectLink(audit, plant, first_plan, seconds)
    bench = Workbench(LinesFormulation(plant), link, Options(solver))
    assert Prover(bench).prove()
    return link.standing, bench
