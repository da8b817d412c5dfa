"""Published optima."""

import pytest

from tests.plants.kit import DirectLink
from tests.plants.lines.kit import plant_in, proved
from tests.support import need_shared
from xlplanner import examples
from xlplanner.plants.lines.audit import audit
from xlplanner.plants.lines.model.formulation import LinesFormulation
from xlplanner.plants.lines.search.first_plan import first_plans
from xlplanner.solving.improve import Improver
from xlplanner.solving.task import Options
from xlplanner.solving.workbench import Workbench


def test_reactors_make_their_published_profit():
    standing, _ = proved(plant_in(examples.named("reactors-4").folder))
    assert (standing.status, -standing.cost) == ("optimal", pytest.approx(1_738_291.04, abs=0.01))


@pytest.mark.parametrize(("name", "cost"), [("pigment15a", 1195), ("pigment20b", 2101), ("pigment30a", 1119)])
def test_pigment_sequencing_reaches_its_published_optimum(name, cost):
    standing, _ = proved(plant_in(need_shared() / "benchmarks" / name))
    assert (standing.status, standing.cost) == ("optimal", pytest.approx(cost))


def test_the_yogurt_week_without_its_crew_has_its_known_optimum(tmp_path):
    for sheet in examples.named("yogurt").folder.glob("*.csv"):
        if sheet.stem != "Crews":
            (tmp_path / sheet.name).write_bytes(sheet.read_bytes())
    standing, _ = proved(plant_in(tmp_path), seconds=300)
    assert (standing.status, standing.cost) == ("optimal", pytest.approx(400_392.31, abs=0.01))


def settings_of(example):
    return (examples.named(example).folder / "Settings.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", [own for own in examples.names() if "Plant type,lines" in settings_of(own)])
def test_every_example_has_a_valid_plan_by_rule(name):
    plant = plant_in(examples.named(name).folder)
    assert any(not audit(plant, plan).breaches for plan in first_plans(plant))


def test_solving_parts_alone_improves_a_plan_within_the_crew():
    plant = plant_in(examples.named("yogurt").folder)
    first = next(first_plans(plant))
    link = DirectLink(audit, plant, first)
    half = audit(plant, first).cost / 2
    waits = link.seconds_left
    link.seconds_left = lambda: 0 if (link.standing.cost or 2 * half) < half else waits()
    Improver(Workbench(LinesFormulation(plant), link, Options()), seed=0).improve()
    assert link.standing.cost < half
