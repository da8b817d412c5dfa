"""The rules of the silos, the bagging machine, the warehouse and loading. Each names the first step of a fault."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from xlplanner.plants.grades.audit.findings import Findings, Part
from xlplanner.plants.grades.data import Move
from xlplanner.plants.open_hours import TIME_SLACK
from xlplanner.plants.verdict import Fault
from xlplanner.tables.words import amount, listing


def _overlapping(moves: Sequence[Move]) -> Iterator[tuple[Move, Move]]:
    longest = None
    for move in moves:
        if longest and move.start < longest.end - TIME_SLACK:
            yield longest, move
        longest = move if longest is None or move.end > longest.end else longest


def _by_silo(found: Findings) -> Iterator[tuple[int, str, list[Part]]]:
    for step, parts in enumerate(found.parts):
        by_silo = defaultdict(list)
        for part in (part for part in parts if part[0].silo):
            by_silo[part[0].silo or ""].append(part)
        yield from ((step, silo, own) for silo, own in by_silo.items())


def _firsts(faults: Iterable[tuple[object, Move, str]]) -> Iterator[Fault]:
    """One for each place: the later ones mostly follow from it."""
    firsts: dict[object, Fault] = {}
    for place, move, message in faults:
        firsts.setdefault(place, (move, message))
    return iter(firsts.values())


def one_silo_is_filled_at_a_time(found: Findings) -> Iterator[Fault]:
    for first, move in _overlapping(found.moves("run")):
        since = found.when(move.start)
        yield move, f"The run into {move.silo} starts at {since}, while that into {first.silo} goes on."


def a_silo_holds_one_grade(found: Findings) -> Iterator[Fault]:
    def faults() -> Iterator[tuple[object, Move, str]]:
        for step, silo, parts in _by_silo(found):
            grades = [grade for grade, level in found.silos[silo][step].items() if found.counted(level)]
            for move in (move for move, part in parts if move.kind == "run" and found.counted(part)):
                if others := [grade for grade in grades if grade != move.grade]:
                    cause = f"{silo} takes {move.grade} in the time step from {found.plant.say(step)}"
                    yield silo, move, f"{cause}, but is not empty of {listing(others)} when that step starts."
                grades += [move.grade] * (move.grade not in grades)

    return _firsts(faults())


def silos_do_not_overflow(found: Findings) -> Iterator[Fault]:
    return _firsts(
        (silo, move, f"{silo} is {found.quantity(excess)} over its Size at {found.plant.say(step + 1)}.")
        for step, silo, parts in _by_silo(found)
        if (excess := found.counted(sum(found.silos[silo][step + 1].values()) - found.plant.silos[silo].size))
        for move, _ in parts
        if move.kind == "run"
    )


def only_what_is_there_is_drawn(found: Findings) -> Iterator[Fault]:
    def faults() -> Iterator[tuple[object, Move, str]]:
        for step, parts in enumerate(found.parts):
            for move in (move for move, _ in reversed(parts) if move.kind != "run"):
                levels = found.silos[move.silo] if move.silo else found.bags
                if lack := found.counted(-levels[step + 1][move.grade]):
                    short = f"is {found.quantity(lack)} of {move.grade} short by {found.plant.say(step + 1)}"
                    yield (move.silo, move.grade), move, f"{move.silo or 'The warehouse'} {short}."

    return _firsts(faults())


def one_silo_is_bagged_from_at_a_time(found: Findings) -> Iterator[Fault]:
    for first, move in _overlapping(found.moves("bagging")):
        since = found.when(move.start)
        yield move, f"Bagging from {move.silo} starts at {since}, while that from {first.silo} goes on."


def bagging_keeps_to_its_rate(found: Findings) -> Iterator[Fault]:
    for move in found.moves("bagging"):
        if found.counted(move.quantity - (most := found.plant.bagging_rate * (move.end - move.start))):
            cause = f"The Bagging rate gives {found.quantity(most)} from {found.when(move.start)} to its End"
            yield move, f"{cause}, not {found.quantity(move.quantity)}."


def loading_fits_the_time_step(found: Findings) -> Iterator[Fault]:
    """A silo's outlet is shared by bagging and all modes. From the warehouse, each mode has its own."""
    plant = found.plant
    for step, parts in enumerate(found.parts):
        hours, last = defaultdict[tuple[bool, str], float](float), {}
        for move, quantity in (part for part in parts if part[0].kind != "run"):
            rate = plant.bagging_rate if move.kind == "bagging" else plant.modes[move.resource].rate
            outlet = move.silo is None, move.silo or move.resource
            hours[outlet], last[outlet] = hours[outlet] + (quantity / rate if rate else 0.0), move
        for outlet in (outlet for outlet, own in hours.items() if own > plant.step + 10 * TIME_SLACK):
            needs = f"needs {amount(hours[outlet], 'h')} for what leaves in the {amount(plant.step, 'h')}"
            yield last[outlet], f"{outlet[1]} {needs} from {plant.say(step)}."


def the_warehouse_does_not_overflow(found: Findings) -> Iterator[Fault]:
    return _firsts(
        (
            None,
            move,
            f"The warehouse is {found.quantity(excess)} over its size at {found.plant.say(step + 1)}.",
        )
        for step, parts in enumerate(found.parts)
        if (excess := found.counted(sum(found.bags[step + 1].values()) - found.plant.warehouse_size))
        for move, _ in parts
        if move.kind == "bagging"
    )


def only_what_is_due_is_loaded(found: Findings) -> Iterator[Fault]:
    for step, parts in enumerate(found.parts):
        for outlet, move in {(m.grade, m.resource): m for m, _ in parts if m.kind == "loading"}.items():
            if excess := found.accounts[outlet].excess[step]:
                more = f"{found.quantity(excess)} more of {move.grade} is loaded by {move.resource}"
                yield move, f"{more} than is due in the time step from {found.plant.say(step)}."


RULES = (
    one_silo_is_filled_at_a_time,
    a_silo_holds_one_grade,
    silos_do_not_overflow,
    only_what_is_there_is_drawn,
    one_silo_is_bagged_from_at_a_time,
    bagging_keeps_to_its_rate,
    loading_fits_the_time_step,
    the_warehouse_does_not_overflow,
    only_what_is_due_is_loaded,
)
