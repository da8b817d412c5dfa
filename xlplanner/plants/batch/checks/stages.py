"""Any name in Units makes a stage, so a slip there would silently change every route."""

import re
from collections import Counter
from collections.abc import Iterator

from xlplanner.plants.batch import sheets
from xlplanner.plants.batch.loading import stages_by_unit
from xlplanner.tables import words
from xlplanner.tables.names import is_known
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables

_NUMBERING = re.compile(r"\d+|\b(?:\w|[ivx]+)$")  # as in S2, Coat B and Press II
_ALIKE = 0.85


def _stages_are_spelt_one_way(tables: Tables) -> Iterator[Problem]:
    sizes = Counter(stages_by_unit(tables).values())
    stems = {stage: _NUMBERING.sub("", words.same(stage)).strip() for stage in sizes}
    for entry in tables[sheets.Unit].sound("unit", "stage"):
        stage, stem = entry.row.stage, stems[entry.row.stage]
        others = [name for name, own in stems.items() if own != stem and own[:1] == stem[:1]]
        if sizes[stage] == 1 and (like := words.nearest(stage, others, _ALIKE)):
            cause = f'"{stage}" and "{like}" count as two stages, which a batch passes one after the other.'
            yield entry.problem("stage", f"{cause} If they are one, spell them alike.", "warning")
            return


def _stages_have_work(tables: Tables) -> Iterator[Problem]:
    processing, stages = tables[sheets.Processing], stages_by_unit(tables)
    if not is_known(processing, "unit") or any("unit" in entry.faulty for entry in processing.entries):
        return
    told = {stages.get(row.unit) for row in processing.rows}
    for entry in tables[sheets.Unit].sound("unit", "stage"):
        if entry.row.stage not in told:
            told.add(entry.row.stage)
            cause = f"every batch skips {entry.row.stage}, as {processing.name} has no time for its units."
            yield entry.problem("stage", f"{cause} Enter them there, or delete the stage.", "warning")


def _waits_suit_their_storage(tables: Tables) -> Iterator[Problem]:
    for entry in tables[sheets.Stage].sound("storage", "max_wait"):
        if entry.row.storage == "zero wait" and entry.row.max_wait:
            yield entry.problem(
                "max_wait", "Storage is zero wait, which allows no Max wait. Clear one of the two."
            )


def _nothing_follows_the_last_stage(tables: Tables) -> Iterator[Problem]:
    """Its row was probably meant for the way to it, unless all rows are alike."""
    last = list(dict.fromkeys(stages_by_unit(tables).values()))[-1:]
    entries = list(tables[sheets.Stage].sound(*sheets.Stage.columns))
    for entry in (entry for entry in entries if entry.row.stage in last):
        others = [_limits(other.row) for other in entries if other is not entry]
        if _limits(entry.row) not in (*others, _limits(sheets.Stage(stage=""))):
            cause = f"this row holds after {entry.row.stage}, which is the last stage, and so has no effect."
            yield entry.problem("stage", f"{cause} For the way to it, name the stage before.", "warning")


def _limits(row: sheets.Stage) -> tuple[str, float | None, float]:
    return row.storage or "unlimited", row.max_wait, row.transfer_time


CHECKS = (
    _stages_are_spelt_one_way,
    _stages_have_work,
    _waits_suit_their_storage,
    _nothing_follows_the_last_stage,
)
