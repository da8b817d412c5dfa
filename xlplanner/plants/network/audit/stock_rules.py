"""The rules for stock and demand."""

from collections.abc import Iterator

from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.network.audit.ledger import Miss
from xlplanner.plants.network.data import HOUR, Batch
from xlplanner.plants.verdict import Fault
from xlplanner.report.look import duration


def inputs_are_in_stock(found: Findings) -> Iterator[Fault]:
    for miss in (miss for account in found.accounts.values() for miss in account.shortages):
        if isinstance(miss.cause, Batch):
            lack = f"{found.quantity(miss.amount)} more of {miss.material}"
            yield miss.cause, f"{found.name(miss.cause)} takes {lack} than is in stock then."


def stock_fits_its_storage(found: Findings) -> Iterator[Fault]:
    planned = set(found.batches)
    for miss in (miss for account in found.accounts.values() for miss in account.overflows):
        yield miss.cause if miss.cause in planned else miss, overflow_in_words(found, miss)


def overflow_in_words(found: Findings, miss: Miss) -> str:
    limit, when = found.plant.materials[miss.material].max_stock, found.plant.say(miss.time)
    if limit:
        excess = f"{found.quantity(miss.amount)} over its Max stock of {found.quantity(limit)}"
        return f"At {when}, {miss.material} is {excess}."
    return (
        f"{miss.material} cannot be stored, and at {when} no batch takes {found.quantity(miss.amount)} of it."
    )


def demand_is_met(found: Findings) -> Iterator[Fault]:
    for miss in found.missed:
        when = (
            f"for its shipment at {found.plant.say(miss.time)}" if miss.cause else "of its Demand at the end"
        )
        yield miss, f"{miss.material} is {found.quantity(miss.amount)} short {when}."


def all_is_done_by_the_horizon(found: Findings) -> Iterator[Fault]:
    plant = found.plant
    if plant.goal == "makespan" and plant.horizon is not None and found.makespan > plant.horizon:
        last = next((batch for batch in found.batches if batch.end == found.makespan), None)
        late = duration((found.makespan - plant.horizon) / HOUR)
        yield last, f"All is done only at {plant.say(found.makespan)}, {late} after the Horizon."


# A plan that breaks only these is near to a valid one.
LIMITS = (stock_fits_its_storage, demand_is_met, all_is_done_by_the_horizon)
RULES = (inputs_are_in_stock, *LIMITS)
