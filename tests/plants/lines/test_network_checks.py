"""Bad input about sites, trucks, labour and stock."""

import pytest

from tests.plants.kit import inputs_of

GOOD = {
    "Periods": "Period,Start,End\nMon,6,14\nTue,30,38",
    "Lines": "Line,Site\nN1,North\nS1,South",
    "Products": "Product,Shortfall cost\nMango,9\nPlain,9",
    "Rates": "Product,Line,Rate\nMango,N1,10\nPlain,N1,10\nPlain,S1,10",
    "Demand": "Product,Location,Period,Quantity\nMango,Athens,Tue,5\nPlain,south,Tue,5",
    "Trucks": "Truck,Site,Max load\nVan,north,100",
    "Lanes": "Truck,To\nVan,Athens",
}
ORDER = "Product,Location,Period,Quantity\n"
SHIFT = "Shift,Days,Start,End,Workers\n"

ERRORS = [
    (
        {"Demand": ORDER + "Mango,Athen,Tue,5"},
        "Demand!B2",
        'no lane reaches "Athen", and no line stands there. Did you mean "Athens"?',
    ),
    ({"Demand": ORDER + "Mango,,Tue,5\nPlain,,Tue,5"}, "Demand!B2", "blank here and in 1 more row"),
    (
        {"Demand": ORDER + "Mango,South,Tue,5"},
        "Demand!A2",
        "made only at North, and South supplies only itself",
    ),
    ({"Trucks": "Truck,Site,Max load\nVan,South,100"}, "Demand!A2", "no lane leads from there to Athens"),
    ({"Trucks": "Truck,Site,Max load\nVan,Nort,100"}, "Trucks!B2", 'Did you mean "North"?'),
    ({"Trucks": "Truck,Site,Min load,Max load\nVan,North,101,100"}, "Trucks!C2", "above Max load"),
    ({"Trucks": "Truck,Site,Max load,Max pallets\nVan,North,100,4"}, "Products!A2", "no Units per pallet"),
    ({"Lanes": "Truck,To\nVan,Athens\nVan,South"}, "Lanes!B3", "trucks go only to depots"),
    ({"Lanes": "Truck,To\nVan,Athens\nLorry,Athens"}, "Lanes!A3", 'no truck "Lorry"'),
    (
        {"Shifts": SHIFT + "Night,Sun,22:00,07:00,3\nEarly,Mon-Fri,06:00,14:00,3"},
        "Shifts!C3",
        "Early overlaps Night (A2) on Mon",
    ),
    ({"Shifts": SHIFT + "Early,Weakdays,06:00,14:00,3"}, "Shifts!B2", "does not name weekdays"),
    ({"Shifts": SHIFT + "Early,,06:00,25:00,3"}, "Shifts!D2", "no time of day"),
    ({"Shifts": SHIFT + "Early,,6,14,3", "Crews": "Workers\n3"}, "Crews!A2", "given in Shifts too"),
    (
        {"Shifts": SHIFT + "Early,,6,14,3", "Families": "Family,Workers\nMango,4\nPlain,1"},
        "Families!B2",
        "Mango needs 4 workers, and no crew or shift has more than 3",
    ),
    (
        {"Crews": "Workers,Kind\n3,packer", "Staff needs": "Kind,Workers\npakcer,1"},
        "Staff needs!A2",
        'Did you mean "packer"?',
    ),
    (
        {"Crews": "Workers,Kind\n3,packer", "Families": "Family,Workers\nMango,1\nPlain,0"},
        "Families!B2",
        "have no Kind",
    ),
    (
        {"Crews": "Workers\n1", "Changeovers": "Time,Workers\n1,2"},
        "Changeovers!B2",
        "more than 1 of these workers",
    ),
    ({"Changeovers": "Time,Workers\n9,2"}, "Changeovers!A2", "this one fits none"),
    (
        {"Crews": "Workers\n3", "Absences": "Start,End,Site\n9,8,North"},
        "Absences!B2",
        "does not end after its Start",
    ),
    (
        {"Periods": "Period,Start,End,Overtime\nMon,6,14,17\nTue,30,38"},
        "Periods!B3",
        "before the Overtime of Mon",
    ),
    (
        {"Lines": "Line,Site,Closing time\nN1,North,30\nS1,South"},
        "Lines!A2",
        "leave nothing of the longest period",
    ),
    ({"Products": "Product,Opening stock\nMango,1\nPlain,1"}, "Products!B3", "several sites"),
    (
        {"Opening stock": "Product,Location,Quantity\nMango,Athens,1"},
        "Opening stock!B2",
        "Athens holds no stock",
    ),
    ({"Products": "Product,Safety stock\nMango,5\nPlain"}, "Products!B2", "no Safety stock cost"),
    ({"Products": "Product,Safety stock,Max stock\nMango,5,4\nPlain"}, "Products!B2", "above Max stock"),
    (
        {"Products": "Product,Shelf life,Release periods\nMango,5,1\nPlain"},
        "Products!B2",
        "is over before its release",
    ),
    ({"Rates by period": "Product,Line,Period,Rate\nMango,S1,Mon,5"}, "Rates by period!B2", "no row for"),
    (
        {"Products by period": "Product,Period,Backlog cost\nMango,Mon,5"},
        "Products by period!C2",
        "has no Backlog cost",
    ),
]


def test_good_data_have_no_problems():
    assert inputs_of(GOOD).problems == []


@pytest.mark.parametrize(("changes", "place", "cause"), ERRORS)
def test_one_fault_gives_one_error(changes, place, cause):
    (problem,) = inputs_of(GOOD | changes).problems
    assert (problem.severity, f"{problem.sheet}!{problem.cell}") == ("error", place)
    assert cause in problem.message
