"""From the end of a search to the result and its sheets."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xlplanner.planning.inputs import Inputs, in_order
from xlplanner.planning.result import Result
from xlplanner.planning.searching import Outcome
from xlplanner.planning.study import AS_SOLVED, EARLIER, Study, lock_problems, named
from xlplanner.plants.plant_type import Report
from xlplanner.plants.settings import Settings
from xlplanner.plants.verdict import Verdict
from xlplanner.report import look
from xlplanner.report.changes import changes_sheet, pairs_of
from xlplanner.report.listing import Listing
from xlplanner.report.problems import problems_sheet
from xlplanner.report.sheet import Sheet
from xlplanner.report.summary import Figure, summary_sheet
from xlplanner.solving.task import PROVED_GAP
from xlplanner.tables.problems import Problem, errors
from xlplanner.tables.words import count

PLAN_SHEETS = ("Schedule", "Truck loads")
PLANS = tuple(named(pattern, sheet) for pattern in ("{name}", EARLIER, AS_SOLVED) for sheet in PLAN_SHEETS)
COMPARISON = "Comparison"
ALL_RESULTS = (*PLANS, COMPARISON, "Summary", "Problems", "Changes")  # and a plant type's own views
CHANGE_COST = "Counted for changes"


@dataclass(frozen=True)
class Conclusion:
    result: Result
    sheets: Sequence[Sheet]
    keep: Collection[str] = (COMPARISON,)  # the earlier results that stay
    front: str = "Summary"


def on_bad_input(inputs: Inputs) -> Conclusion:
    verdict = f"There is no plan, because the data have {count(len(errors(inputs.problems)), 'error')}."
    return without_plan(inputs, Result(status="no plan", verdict=verdict, problems=inputs.problems))


def on_impossible_locks(inputs: Inputs, problems: Sequence[Problem]) -> Conclusion:
    """The plan's sheets stay where they are, since that is where the cure lies."""
    verdict = "There is no new plan, as locked or frozen rows cannot be kept. Schedule holds the earlier one."
    result = Result(
        status="infeasible", verdict=verdict, problems=in_order([*problems, *inputs.problems], inputs.book)
    )
    return replace(without_plan(inputs, result), keep=(*PLANS, COMPARISON))


def conclude(study: Study, plant: Any, outcome: Outcome, seconds: float, caveat: str = "") -> Conclusion:
    """A `caveat` is a warning so grave that it joins the verdict."""
    inputs, kind, standing, sign = study.inputs, study.kind, outcome.standing, study.inputs.settings.sign
    bound = None if standing.bound is None else sign * standing.bound
    notes = (Problem(None, None, "warning", note) for note in (*standing.notes, caveat) if note)
    result = Result(
        status=standing.status, verdict="", bound=bound, seconds=seconds, problems=[*inputs.problems, *notes]
    )
    audit = None if standing.plan is None else kind.audit(plant, standing.plan)
    if (
        audit is None
        and (problems := lock_problems(study, plant, final=False))
        and result.status == "infeasible"
    ):
        return on_impossible_locks(inputs, problems)
    if audit is None or audit.breaches:
        causes = list(
            kind.explain(inputs.tables, audit, True) if audit else kind.impossibilities(inputs.tables, plant)
        )
        if not causes and kind.obstacles:
            causes = list(kind.obstacles(inputs.tables, plant))
        return without_plan(inputs, qualified(_with_causes(result, causes, inputs), inputs.settings, caveat))
    report = kind.report(audit, outcome.answers)
    result = replace(result, objective=sign * audit.cost + 0.0, costs=audit.costs)
    verdict = f"The plan {worth_of(result, inputs.settings)} and {report.service}. {_quality(result)}"
    result = qualified(replace(result, verdict=verdict), inputs.settings, caveat)
    changes, difference = changes_of(
        study, study.written.plan if study.written else None, audit, "the earlier plan"
    )
    figures = [
        *figures_of(result, inputs.settings, "the plan has passed the audit"),
        *difference,
        *report.figures,
    ]
    tint = look.GOOD if report.serves_all and not caveat else look.DOUBTFUL
    end = assemble(inputs, result, tint, figures, report.sections, [*report.sheets, changes])
    return replace(end, sheets=[*end.sheets, *_as_solved(report)])


def _as_solved(report: Report) -> Iterator[Sheet]:
    """Copies, against which the planner's edits are later priced."""
    for sheet in (sheet for sheet in report.sheets if sheet.name in PLAN_SHEETS):
        yield replace(sheet, name=named(AS_SOLVED, sheet.name), table=None, tab_colour=look.FAINT)


def changes_of(study: Study, earlier: Any, audit: Verdict, what: str) -> tuple[Sheet, list[Figure]]:
    """The earlier plan is priced under today's data, whether or not it can still be run."""
    settings, labels = study.inputs.settings, study.inputs.settings.labels
    items = study.kind.items(audit)
    if earlier is None:
        return changes_sheet([], {}, items, settings.aim, labels), []
    before = study.kind.audit(study.plant, earlier)
    pairs = pairs_of(study.kind.items(before), items)
    costs = {kind: (cost, audit.costs[kind]) for kind, cost in before.costs.items()}
    more = settings.sign * sum(now - was for was, now in costs.values())
    remark = f"against {what}" + ", which breaks today's rules" * bool(before.breaches)
    figures = [
        Figure("Rows changed", len(pairs), "#,##0", "as Changes lists"),
        Figure("Difference", round(more, 6) + 0.0, settings.aim.number_format([audit.cost], labels), remark),
    ]
    return changes_sheet(pairs, costs, items, settings.aim, labels), figures


def qualified(result: Result, settings: Settings, caveat: str) -> Result:
    scenario = f'This is the scenario "{settings.scenario}".' if settings.scenario else ""
    return replace(result, verdict=" ".join(filter(None, (result.verdict, scenario, caveat))))


def _with_causes(result: Result, causes: list[Problem], inputs: Inputs) -> Result:
    if result.status == "infeasible":
        verdict = "There is no plan: the plant cannot meet its demand under its rules."
    else:
        verdict = (
            "No plan that meets the demand was found in the time, though one may exist. Raise the Time limit."
        )
    if causes:
        verdict += f" Problems lists {count(len(causes), 'change')} that would give one."
    problems = [*(causes or [Problem(None, None, "error", verdict)]), *result.problems]
    return replace(result, verdict=verdict, problems=in_order(problems, inputs.book))


def without_plan(inputs: Inputs, result: Result) -> Conclusion:
    return assemble(inputs, result, look.BAD, [Figure("Status", result.status)], {}, [])


def assemble(
    inputs: Inputs,
    result: Result,
    tint: str,
    figures: Sequence[Figure],
    sections: Mapping[str, Listing],
    own: Sequence[Sheet],
) -> Conclusion:
    summary = summary_sheet(result.verdict, tint, figures, sections, result.problems)
    sheets = [summary, *own, linked_problems(inputs, result.problems)]
    records = {sheet.name: sheet.records for sheet in sheets if sheet.records}
    result = replace(result, is_hours=inputs.settings.aim.is_hours, _records=records)
    return Conclusion(result, sheets, front="Problems" if errors(result.problems) else "Summary")


def linked_problems(inputs: Inputs, problems: Sequence[Problem]) -> Sheet:
    blamed = {problem.sheet for problem in problems if problem.cell}
    return problems_sheet(problems, {*inputs.book.sheet_names, *filter(None, blamed)})


def worth_of(result: Result, settings: Settings) -> str:
    """What is counted for changes is no part of the time that a plan takes."""
    aim = settings.aim
    value = (result.objective or 0.0) - result.costs.get("Changes", 0.0) * aim.is_hours
    return f"{aim.verb} {aim.amount(value, settings.labels)}"


def _quality(result: Result) -> str:
    if result.status == "optimal":
        return "It is proved that no plan is better."
    if result.gap is None or result.bound == 0:  # that nothing costs less than nothing is no news
        return "How much better a plan could be is not known."
    return f"No plan can be more than {_rounded_up(result.gap):,.2%} better."


def _rounded_up(gap: float) -> float:
    """So that it stays true when it is shown."""
    return 0.0 if gap <= PROVED_GAP else -(-gap * 10_000 // 1) / 10_000


def figures_of(result: Result, settings: Settings, remark: str) -> Iterator[Figure]:
    aim, counted = settings.aim, result.costs.get("Changes")
    shape = aim.number_format([result.objective or 0.0], settings.labels)
    yield Figure("Status", result.status, remark=remark)
    if aim.is_hours and counted is not None:
        yield Figure(f"{aim.name} and changes", result.objective, shape)
    else:
        yield Figure(aim.name, result.objective, shape, aim.remark)
    if counted:
        yield Figure(CHANGE_COST, counted, shape, "included, at the Change cost")
    if result.bound is not None:
        yield Figure("Bound", result.bound, shape, f"no plan can {aim.better}")
        yield Figure("Distance from the bound", result.gap and _rounded_up(result.gap), "0.00%")
    yield Figure("Time taken", round(result.seconds, 1), '0.0" s"')
