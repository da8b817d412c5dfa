"""The rules towards the earlier plan: its locked rows, and the freeze."""

from collections.abc import Iterator

from xlplanner.plants.flow_line.audit.findings import Findings
from xlplanner.plants.flow_line.data import TIME_SLACK
from xlplanner.plants.verdict import Fault


def locked_rows_are_kept(found: Findings) -> Iterator[Fault]:
    planned = set(found.plan.runs)
    for run in (run for run in found.plant.commitments.locked if run not in planned):
        yield run, f"{found.the_run(run)} is locked, and is not kept."


def nothing_is_added_before_the_freeze(found: Findings) -> Iterator[Fault]:
    commitments = found.plant.commitments
    for stage, lane in found.lanes.items():
        free = commitments.free_from(stage)
        for visit in lane:
            if visit.begins < free - TIME_SLACK and visit.run not in commitments.past:
                yield visit.run, f"{found.the_run(visit.run)} needs the stage while it is frozen."


RULES = (locked_rows_are_kept, nothing_is_added_before_the_freeze)
