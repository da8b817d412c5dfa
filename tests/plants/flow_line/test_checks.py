"""Bad input is named with its cell and a cure."""

import pytest

from tests.plants.flow_line.kit import LINE, problems

RATES, STRICT = LINE["Rates"], "Product, Price \n A, 10 \n B, 20"
MANY = "\n".join(f"P{number}, 1" for number in range(298))
CASES = [
    ({"Rates": RATES.replace("50%", "110%")}, "Rates!D2: a Yield of 110% is not possible"),
    ({"Rates": RATES.replace("50%", "1.1")}, "Rates!D2: 1.1 would be 110%"),
    ({"Rates": RATES.replace("50%", "0")}, "Rates!D2: a Yield of 0% is not possible"),
    ({"Rates": RATES.replace("50%", "0.001%")}, "Rates!D2: the Yields of A leave less than"),
    ({"Rates": RATES.replace("A, Dry, 1, \n", "")}, "Rates!A2: A has no rate at Dry"),
    ({"Rates": RATES.replace("A, Dry", "A, Drier")}, 'Rates!B3: there is no stage "Drier"'),
    ({"Rates": RATES.replace("Dry, 2", "Dry, 2000")}, "Rates!C5: B is over 100 times as fast"),
    ({"Rates": "Product, Cook, Dry \n A, 1, 1"}, "Products!A3: B has demand but no rates"),
    ({"Stages": "Stage, Set up for \n Cook, C \n Dry, clean"}, 'Stages!B2: there is no product "C"'),
    ({"Periods": "Period, Start, End \n D1, 0, 11 \n D2, 10, 20"}, "Periods!B3: D2 starts before D1 ends"),
    ({"Downtime": "Start, End \n 3, 2"}, "Downtime!B2: the downtime does not end after"),
    (
        {"Under way": "Product, Stage, Start, End, Quantity \n A, Dry, 2027-01-05, 2, 1"},
        "Under way!D2: the run does not end",
    ),
    (
        {"Customers": "Customer \n Acme", "Demand": "Product, Customer, D1 \n A, Akme, 1"},
        'Demand!B2: there is no customer "Akme". Did you',
    ),
    (
        {"Products": "Product, Price, Min stock, Max stock \n A, 1, 3, 2 \n B, 1,,"},
        "Products!C2: Min stock is above Max",
    ),
    ({"Products": "Product \n A \n B"}, "Products!A2: nothing has a Price"),
    (
        {
            "Changeovers": "From, To, Time \n A, B, 1",
            "Stages": "Stage \n Cook",
            "Rates": "Product, Cook \n A, 1 \n B, 1",
        },
        "Changeovers!A2: no row gives the changeover on Cook from B to A",
    ),
    ({"Changeovers": "Time \n 30"}, "Changeovers!A2: Time is read as 30 h"),
    (
        {"Products": f"{STRICT} \n {MANY} \n Last, 1"},
        "Products!A302: there are 301 rows, and 300 is the most",
    ),
    (
        {
            "Products": f"{STRICT} \n {MANY}",
            "Periods": "Period, Start, End \n"
            + "\n".join(f"D{n}, {10 * n}, {10 * n + 10}" for n in range(70)),
        },
        "Periods!A71: products times stages times periods come to 42,000",
    ),
    (
        {"Products": STRICT, "Demand": "Product, D1 \n A, 12"},
        "Demand!B2: 12 of A must be made by the end of D1, and even with the line to itself it gets 10. "
        "Lower the demand by at least 2,",
    ),
    (
        {"Products": STRICT, "Demand": "Product, D1 \n A, 6 \n B, 8"},
        "Demand!B3: A and B need 11 h on Cook by the end of D1, and there are only 10 h. B needs the most. "
        "Lower the demand by at least 1,",
    ),
    (
        {"Products": "Product, Price, Backlog cost, Min stock \n A, 1, 1, 15 \n B, 1, 1,"},
        "Products!D2: 15 of A must be made",
    ),
    (
        {"Products": "Product, Price, Opening stock, Max stock \n A, 1, 9, 2 \n B, 1,,"},
        "Products!D2: even if no more is made, 5 of A are in stock at the end of D1",
    ),
]


def test_the_test_line_is_sound():
    assert problems() == []


@pytest.mark.parametrize(("sheets", "expected"), CASES, ids=[text[:45] for _, text in CASES])
def test_a_fault_is_named_once(sheets, expected):
    assert [str(problem)[: len(expected)] for problem in problems(**sheets)] == [expected]


def test_all_faults_are_named_at_once():
    found = problems(
        Rates=RATES.replace("50%", "110%"), Downtime="Start, End \n 3, 2", Demand="Product, D1 \n C, 1"
    )
    assert {problem.sheet for problem in found} == {"Rates", "Downtime", "Demand"}
