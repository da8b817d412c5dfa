"""Costs: what the batches and materials cost, and what the stock and the shipments are worth."""

from collections.abc import Iterator, Sequence

from xlplanner.plants.network.audit import Audit
from xlplanner.plants.network.audit.costs import lines_of
from xlplanner.report import look
from xlplanner.report.listing import Heading, Listing, listing_sheet
from xlplanner.report.sheet import Sheet, Value


def costs_sheet(audit: Audit) -> Sheet:
    """Under makespan the plan is priced too, so that the planner sees what it costs."""
    plant, rows = audit.found.plant, list(_rows(audit))
    labels, is_profit = plant.settings.labels, plant.goal == "profit"
    costs, earnings = ([own for row in rows if isinstance(own := row[at], float)] for at in (3, 4))
    money = labels.money([*costs, *earnings])
    headings = [
        *(Heading("Kind"), Heading("For")),
        Heading("Quantity", look.number_format(own for row in rows if isinstance(own := row[2], float))),
        *(Heading("Cost", money), Heading("Worth", money)),
    ]
    total = ("Total", None, None, sum(costs), sum(earnings)) if rows else None
    nothing = "No task has a cost, and no material a Price."
    sheet = listing_sheet("Costs", Listing(headings, rows, total=total), if_empty=nothing, filters=False)
    if rows:
        profit = f"The profit is the Worth less the Cost: {plant.settings.aim.amount(-audit.cost, labels)}."
        remark = profit if is_profit else "The Goal is makespan, so no cost is weighed in this plan."
        sheet.put(len(rows) + 3, 0, remark, look.ASIDE)
    return sheet


def _rows(audit: Audit) -> Iterator[Sequence[Value]]:
    for kind, name, quantity, cost in lines_of(audit.found):
        if abs(cost) > 1e-9:
            yield kind, name, quantity, *((cost, None) if cost > 0 else (None, -cost))
    if audit.found.plant.goal == "profit" and audit.costs.get("Changes"):
        yield "Changes", None, None, audit.costs["Changes"], None
