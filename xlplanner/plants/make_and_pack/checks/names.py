"""A Resource may be a line, a role or a vessel, and a vessel may name several lines."""

from collections.abc import Iterator

from xlplanner.plants.make_and_pack import sheets
from xlplanner.plants.make_and_pack.loading import lines_of, roles_of
from xlplanner.tables.names import Names, is_known, resolve
from xlplanner.tables.problems import Problem
from xlplanner.tables.table import Tables
from xlplanner.tables.words import same


def _resources_are_known(tables: Tables) -> Iterator[Problem]:
    lines, vessels = tables[sheets.Line], tables[sheets.Vessel]
    if not is_known(lines, "line"):
        return
    names = [*(entry.row.line for entry in lines.sound("line")), *sheets.ROLES]
    for declared in (sheets.Changeover, sheets.ChangeoverRule):
        yield from resolve(tables[declared], "resource", Names("line", lines.name, names))
    if is_known(vessels, "vessel"):
        every = [*names, *(entry.row.vessel for entry in vessels.sound("vessel"))]
        where = f"{lines.name} or {vessels.name}"
        yield from resolve(tables[sheets.Downtime], "resource", Names("line or vessel", where, every))


def _no_name_means_two_things(tables: Tables) -> Iterator[Problem]:
    """A role may be called as its only line is."""
    roles, lines = roles_of(tables), tables[sheets.Line]
    for line in lines.sound("line", "role"):
        name = line.row.line
        if same(name) in sheets.ROLES and [own for own in roles if roles[own] == same(name)] != [name]:
            yield line.problem(
                "line", f'"{name}" is also a role, so a Resource could mean either. Rename the line.'
            )
    taken = {*map(same, roles), *sheets.ROLES}
    for vessel in tables[sheets.Vessel].sound("vessel"):
        if same(name := vessel.row.vessel) in taken:
            yield vessel.problem(
                "vessel", f'"{name}" is also the name of a line or a role. Rename the vessel.'
            )


def _both_roles_have_a_line(tables: Tables) -> Iterator[Problem]:
    lines = tables[sheets.Line]
    if lines.entries and lines.whole and not any(entry.faulty for entry in lines.entries):
        for role in (role for role in sheets.ROLES if role not in roles_of(tables).values()):
            yield lines.entries[-1].fault("role", f"no line has the Role {role}. Add one.")


def _vessels_name_packing_lines(tables: Tables) -> Iterator[Problem]:
    lines, roles = tables[sheets.Line], roles_of(tables)
    names = Names("line", lines.name, (entry.row.line for entry in lines.sound("line")))
    for entry in tables[sheets.Vessel].sound("packing_line") if is_known(lines, "line") else ():
        for name in lines_of(tables, entry.row):
            if names.find(name) is None:
                yield entry.fault("packing_line", names.unknown(name))
            elif roles.get(name) == "process":
                cure = "Name the line that empties the vessel: every process line can fill it."
                yield entry.fault("packing_line", f"{name} is a process line. {cure}")


CHECKS = (
    _resources_are_known,
    _no_name_means_two_things,
    _both_roles_have_a_line,
    _vessels_name_packing_lines,
)
