import itertools
import pickle

import pytest

from tests.plants.kit import inputs_of
from tests.plants.lines.kit import plant_of, proved
from tests.tables.kit import only_problem
from xlplanner.plants.changeover_times import changeover_times_sheet

NAMES = ["Nut small", "Nut large", "Plain small", "Plain large", "Vanilla small"]
RULES = "Attribute,From,To,Time,Cost,Allowed,Resource\nFormat,,,45 min,10\nAllergen,nuts,none,3,50"
PLANT = {
    "Periods": "Period,Start,End\nMon,0,16",
    "Lines": "Line\nJ1\nJ2",
    "Products": "Product,Format,Allergen\n"
    "Nut small,150,Nuts\nNut large,500,nuts\nPlain small,150,\nPlain large,500,none\nVanilla small,150,",
    "Rates": "Product,J1,J2\n" + "\n".join(f"{name},10,10" for name in NAMES),
    "Demand": "Product,Mon\n" + "\n".join(f"{name},10" for name in NAMES),
    "Changeover rules": RULES,
}


def change(sheets, source, target, line="J1", **settings):
    row = plant_of(PLANT | sheets, **settings).changeovers.between(line, source, target)
    return row and (row.time, row.cost, row.allowed)


@pytest.mark.parametrize(
    ("source", "target", "longest", "summed"),
    [
        ("Nut small", "Nut large", (0.75, 10), (0.75, 10)),
        ("Nut small", "Plain small", (3, 50), (3, 50)),
        ("Nut small", "Plain large", (3, 50), (3.75, 60)),
        ("Plain small", "Nut small", (0, 0), (0, 0)),
    ],
)
def test_rules_combine_by_the_longest_or_the_sum(source, target, longest, summed):
    assert change({}, source, target) == (*longest, True)
    assert change({}, source, target, **{"Combine changeover rules": "sum"}) == (*summed, True)


def times_sheet(plant):
    return changeover_times_sheet(plant.changeovers, plant.repertoire, plant.settings.currency)


def test_of_one_attribute_the_most_specific_rule_counts():
    sheets = {
        "Changeover rules": f"{RULES}\nFormat,500,,0.5\nFormat,,,2,,,J2\nAllergen,,nuts,,,no\n,,,10 min"
    }
    assert change(sheets, "Plain large", "Plain small") == (0.5, 0, True)
    assert change(sheets, "Plain small", "Plain large", "J2") == (2, 0, True)
    assert change(sheets, "Plain small", "Nut small")[2] is False
    assert change(sheets, "Plain small", "Vanilla small") == (pytest.approx(1 / 6), 0, True)
    assert change(sheets, "Plain small", "Plain small") is None


def test_a_row_that_names_a_family_goes_before_the_rules_and_one_for_all_after():
    sheets = {"Changeovers": "From,To,Time\nNut small,Plain small,1\n,,0.25"}
    assert change(sheets, "Nut small", "Plain small")[0] == 1
    assert change(sheets, "Nut large", "Plain large")[0] == 3
    assert change(sheets, "Plain small", "Vanilla small")[0] == 0.25


def test_an_attribute_may_stand_in_families():
    families = "Family,Colour\n" + "\n".join(f"{name},{name[0]}" for name in NAMES)
    sheets = {"Families": families, "Changeover rules": "Attribute,Time\nColour,2"}
    assert [change(sheets, "Nut small", other)[0] for other in ("Nut large", "Plain small")] == [0, 2]


def test_rules_give_the_plan_that_their_matrix_gives():
    ruled = pickle.loads(
        pickle.dumps(plant_of(PLANT | {"Rates": "Product,J1\n" + ",10\n".join(NAMES) + ",10"}))
    )
    records = times_sheet(ruled).records
    assert len(records.rows) == len(NAMES) * (len(NAMES) - 1)
    listed = {
        "Changeover rules": "",
        "Changeovers": [dict(zip(records.headers, r, strict=True)) for r in records.rows],
    }
    plain = plant_of(PLANT | listed | {"Rates": "Product,J1\n" + ",10\n".join(NAMES) + ",10"})
    assert [proved(plant)[0].score.cost for plant in (ruled, plain)] == [pytest.approx(20)] * 2


def test_a_rule_with_workers_has_them_rostered():
    sheets = {
        "Changeover rules": "Attribute,Time,Workers,Kind\nFormat,1,2,Fitter",
        "Crews": "Workers,Kind\n2,fitter",
    }
    plant = plant_of(PLANT | sheets)
    assert plant.changeovers.between("J1", "Nut small", "Nut large").workers == 2
    assert [pool.kind for pool in plant.rosters] == ["fitter"]


def test_many_products_are_shown_as_the_few_kinds_that_they_are():
    products = [
        {"Product": f"P{number}", "Format": size, "Allergen": allergen, "Line": "J1", "Rate": 10}
        for number, (size, allergen, _) in enumerate(itertools.product("SML", ["nuts", None], range(35)))
    ]
    sheets = {"Products": products, "Rates": products, "Demand": "Product,Mon\nP0,10"}
    rows = times_sheet(plant_of(PLANT | sheets)).records.rows
    assert len(rows) == 36 and rows[1][1:4] == ["P0, P1 and 33 more", "P35, P36 and 33 more", 180]


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        (
            {"Changeover rules": "Attribute,Time\nFromat,1"},
            'error Changeover rules!A2: there is no column "Fromat"',
        ),
        (
            {"Changeover rules": "Attribute,From,Time\nAllergen,nut,1"},
            "error Changeover rules!B2: nothing has",
        ),
        (
            {"Changeover rules": "Attribute,From,Time\nAllergen,soy,1"},
            "warning Changeover rules!B2: nothing has",
        ),
        ({"Changeover rules": "Attribute,From,Time\n,nuts,1"}, "error Changeover rules!B2: this is a value"),
        (
            {"Changeover rules": "Attribute,To,Time\nAllergen,none,1\nAllergen,no,2"},
            "error Changeover rules!A3",
        ),
        (
            {
                "Products": "Product,Format,Allergen,Family\n"
                + "\n".join(f"{n},{n[-5:]},nuts,{n[:5]}" for n in NAMES)
            },
            'error Products!B5: Format is "large" here but "small" in row 4, and both belong to Plain',
        ),
    ],
)
def test_a_rule_that_would_not_do_its_work_is_reported(sheets, expected):
    assert only_problem(inputs_of(PLANT | sheets)).startswith(expected)
