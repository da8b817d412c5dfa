"""What follows from a plan's runs: each batch's stay in its vessel, the changeovers and the cleanings."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from xlplanner.plants.make_and_pack.data import BatchKey, Held, Line, Plan, Plant, Product, Run
from xlplanner.plants.open_hours import TIME_SLACK, OpenHours
from xlplanner.tables.words import amount


@dataclass(frozen=True)
class Stay:
    """A batch in its vessel. An edited plan may lack its filling or its packing."""

    product: Product
    number: int
    vessel: str
    quantity: float
    held: Held | None
    fill: Run | None
    pack: Run | None

    @property
    def key(self) -> BatchKey:
        return self.product.name, self.number

    @property
    def runs(self) -> list[Run]:
        return [run for run in (self.fill, self.pack) if run]

    @property
    def filled(self) -> float | None:
        return self.held.filled if self.held else self.fill.end if self.fill else None

    @property
    def start(self) -> float:
        return 0.0 if self.held else self.runs[0].start

    @property
    def end(self) -> float:
        return max([run.end for run in self.runs], default=0.0)


@dataclass(frozen=True)
class Visit:
    """A run in its place on its line."""

    run: Run
    before: Run | None
    source: str | None  # the product that the line is set up for
    changeover: float  # hours; 0 if it is not allowed
    is_allowed: bool
    begins: float  # with its changeover


class Findings:
    def __init__(self, plant: Plant, plan: Plan) -> None:
        self.plant, self.plan = plant, plan
        self.hours = {name: OpenHours(line.closed) for name, line in plant.lines.items()}
        self.runs = sorted(plan.runs, key=lambda run: (run.start, run.number))
        self.lanes = {name: list(self._visits(line)) for name, line in plant.lines.items()}
        self.visits = [visit for lane in self.lanes.values() for visit in lane]
        self.stays = self._stays()
        self.cleanings = {
            name: (end, after(self.hours[name], end, plant.lines[name].cleaning_time))
            for name, lane in self.lanes.items()
            for end in [max((visit.run.end for visit in lane), default=0.0)]
            if lane
        }
        self.makespan = max([0.0, *(end for _, end in self.cleanings.values())])

    def _visits(self, line: Line) -> Iterator[Visit]:
        before, source = None, line.set_up_for
        for run in (run for run in self.runs if run.line == line.name):
            is_going = line.packs and source == run.product and (before is not None or line.goes_on)
            change = None if is_going else self.plant.changeovers.between(line.name, source, run.product)
            is_allowed = change is None or change.allowed
            hours = change.time if change and is_allowed else 0.0
            yield Visit(
                run, before, source, hours, is_allowed, _before(self.hours[line.name], run.start, hours)
            )
            before, source = run, run.product

    def _stays(self) -> Mapping[str, Sequence[Stay]]:
        """By product, in the order of their numbers."""
        runs: dict[str, dict[int, dict[bool, Run]]] = defaultdict(lambda: defaultdict(dict))
        for run in self.runs:
            runs[run.product][run.number].setdefault(self.packs(run), run)
        stays = defaultdict(list)
        for name, product in self.plant.products.items():
            held = dict(enumerate(product.held, 1))
            for number in sorted({*held, *runs[name]}):
                fill, pack = runs[name][number].get(False), runs[name][number].get(True)
                first = held.get(number) or fill or pack
                assert first
                stays[name].append(
                    Stay(product, number, first.vessel, first.quantity, held.get(number), fill, pack)
                )
        return dict(stays)

    @property
    def every_stay(self) -> Iterator[Stay]:
        return (stay for stays in self.stays.values() for stay in stays)

    def in_vessel(self, vessel: str) -> list[Stay]:
        own = (stay for stay in self.every_stay if stay.vessel == vessel)
        return sorted(own, key=lambda stay: (not stay.held, stay.start))

    def campaigns(self, line: str) -> Mapping[str, Sequence[Run]]:
        """Those of a packing line, in the order in which they begin."""
        campaigns = defaultdict(list)
        for visit in self.lanes[line] if self.plant.lines[line].packs else ():
            campaigns[visit.run.product].append(visit.run)
        return campaigns

    @property
    def last_line(self) -> str | None:
        """The one that ends last. Of two, the packing line."""
        lines = self.plant.lines
        return max(
            self.cleanings,
            key=lambda name: (round(self.cleanings[name][1], 4), lines[name].packs),
            default=None,
        )

    @property
    def overrun(self) -> float:
        """The hours beyond the Horizon."""
        hours = self.makespan - self.plant.horizon
        return hours if hours > TIME_SLACK else 0.0

    def packs(self, run: Run) -> bool:
        return self.plant.lines[run.line].packs

    def name(self, run: Run) -> str:
        return f"{'packing' if self.packs(run) else 'filling'} of {label(run.batch)}"

    def when(self, hours: float) -> str:
        return self.plant.calendar.say(hours)

    def much(self, quantity: float) -> str:
        return amount(quantity, self.plant.settings.unit)


def label(batch: BatchKey) -> str:
    return f"{batch[0]}/{batch[1]}"


def after(hours: OpenHours, since: float, work: float) -> float:
    """When work ends that stops for downtime, and goes on afterwards."""
    for start, end in hours.stretches(since) if work else ():
        if end - start >= work - TIME_SLACK:
            return start + work
        work -= end - start
    return since


def _before(hours: OpenHours, until: float, work: float) -> float:
    """When such work must start."""
    for start, end in reversed(list(hours.stretches(-1e9, until))) if work else ():
        if end - start >= work - TIME_SLACK:
            return end - work
        work -= end - start
    return until
