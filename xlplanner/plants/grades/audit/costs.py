"""What a plan costs."""

from xlplanner.plants.grades.audit.findings import Findings


def costs_by_step(found: Findings) -> dict[str, list[float]]:
    """A changeover counts in the step in which it starts, and one that is under way is paid for already."""
    plant, last = found.plant, found.plant.steps - 1
    costs = {kind: [0.0] * plant.steps for kind in ("Changeovers", "Backlog", "Shortfall", "Safety stock")}
    for own in (own for own in found.passages if not own.is_under_way):
        costs["Changeovers"][min(own.change.step, last)] += own.transition.cost
    for (name, _), account in found.accounts.items():
        grade = plant.grades[name]
        for step, (lost, owed) in enumerate(zip(account.lost, account.owed, strict=True)):
            costs["Backlog"][step] += owed * (grade.backlog_cost or 0.0) * plant.step
            costs["Shortfall"][step] += lost * (grade.shortfall_cost or 0.0)
    for name, grade in plant.grades.items():
        costs["Safety stock"][last] += sum(found.below_safety(name)) * (grade.safety_stock_cost or 0.0)
    if plant.settings.change_cost:
        earlier, costs["Changes"] = plant.commitments.earlier, [0.0] * plant.steps
        for change in set(earlier.changes) ^ set(found.plan.changes) if earlier else ():
            costs["Changes"][min(change.step, last)] += plant.settings.change_cost
    return costs
