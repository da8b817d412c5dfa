"""The rules that bind a new plan to the one before it."""

from collections.abc import Iterator

from xlplanner.plants.network.audit.findings import Findings
from xlplanner.plants.verdict import Fault


def locked_rows_are_kept(found: Findings) -> Iterator[Fault]:
    for batch in sorted(set(found.plant.commitments.locked) - set(found.batches)):
        yield batch, f"The locked batch of {found.name(batch)} is not kept."


def nothing_is_added_before_the_freeze(found: Findings) -> Iterator[Fault]:
    commitments = found.plant.commitments
    for batch in sorted(set(found.batches) - set(commitments.locked)):
        if 0 <= batch.start < commitments.frozen_until:
            yield batch, f"{found.name(batch)} is new, and starts before the freeze."


RULES = (locked_rows_are_kept, nothing_is_added_before_the_freeze)
