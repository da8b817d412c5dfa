"""HiGHS in this process. Each request loads only the piece of the matrix that is free.

PuLP's own wrapper would load the whole model row by row each time, cannot start from a plan, and calls a
time-out optimal.
"""

import math
import time
from dataclasses import replace
from typing import Any

import highspy
import numpy as np

from xlplanner.solving.diving import Dive
from xlplanner.solving.engine import Outcome, Request, Watcher
from xlplanner.solving.matrix import Floats, Matrix, indices
from xlplanner.solving.model import Model, Solution
from xlplanner.solving.pieces import Piece, cut, groups, is_possible, reach

_STATUS = highspy.HighsModelStatus
_INFEASIBLE = (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible)  # no model of ours is unbounded
_DEVEX = 1  # its weights need no setting up for each of a dive's many short solves
_AMOUNTS, _AMOUNTS_FOR_A_CHOICE = 8000, 10  # that may move with a part
_MANY_TERMS, _TERMS_IN_A_RULE = 100_000, 7

# On lot-sizing models, more nodes beat strong branching and cuts below the root.
_ALWAYS = {
    "output_flag": False,
    "threads": 1,
    "mip_abs_gap": 1e-7,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
}
# A part starts from a good plan and has a second or so: these cost it more than they bring.
_OFF_FOR_PARTS = (
    "mip_allow_restart",
    "mip_detect_symmetry",
    "mip_find_analytic_centre",
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_root_reduced_cost",
)


def _is_large_and_dense(matrix: Matrix) -> bool:
    """Such as one line with many families over many periods, where simplex may not give a bound in a minute."""
    return len(matrix.weights) > max(_MANY_TERMS, _TERMS_IN_A_RULE * len(matrix.row_lower))


def loaded(matrix: Matrix, is_mip: bool, **options: object) -> Any:
    highs = highspy.Highs()
    for name, value in (_ALWAYS | options).items():
        highs.setOptionValue(name, value)
    highs.passModel(
        *(len(matrix.cost), len(matrix.row_lower), len(matrix.weights)),
        *(int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), matrix.constant),
        *(matrix.cost, matrix.lower, matrix.upper, matrix.row_lower, matrix.row_upper),
        *(matrix.row_starts, matrix.columns, matrix.weights, indices(matrix.whole & is_mip)),
    )
    return highs


class HighsEngine:
    def __init__(self, model: Model, seed: int) -> None:
        self._model, self._seed = model, seed % 2**31

    def dive(self, request: Request) -> dict[int, float]:
        """In each group of variables that no rule links to the others, by itself."""
        piece, deadline = self._piece(request), time.monotonic() + request.seconds
        settled: dict[int, float] = {}
        if piece is None:
            return {}
        group = groups(piece.matrix, indices(np.arange(len(piece.columns))))
        for number in np.unique(group[piece.matrix.whole]):
            own = cut(piece.matrix, piece.start, indices(np.flatnonzero(group == number)))
            highs = self._loaded(own.matrix, False, simplex_dual_edge_weight_strategy=_DEVEX)
            found = Dive(highs, own.matrix, deadline - time.monotonic()).settled()
            if not found:
                return {}
            settled |= {int(piece.columns[own.columns[at]]): value for at, value in found.items()}
        return settled

    def relax(self, request: Request) -> Solution | None:
        piece = self._piece(request)
        return None if piece is None else self._run(piece, request, is_mip=False).solution

    def solve(self, request: Request) -> Outcome:
        piece = self._piece(request)
        if piece is None:
            return Outcome(None, finished=True, bound=math.inf)
        return self._run(piece, request, bool(piece.matrix.whole.any()))

    def _piece(self, request: Request) -> Piece | None:
        """None if what is fixed breaks a rule by itself."""
        matrix = self._mending() if request.mending else self._model.matrix
        start = request.start.values.copy() if request.start and request.start.is_current else None
        values = np.zeros(len(matrix.cost)) if start is None else start
        if request.free is None:
            is_free = np.ones(len(values), dtype=bool)
        else:
            is_free = np.zeros(len(values), dtype=bool)
            is_free[reach(matrix, request.free, _AMOUNTS + _AMOUNTS_FOR_A_CHOICE * len(request.free))] = True
        fixed = list(request.fixed)
        values[fixed], is_free[fixed] = list(request.fixed.values()), False
        piece = cut(matrix, values, indices(np.flatnonzero(is_free)))
        return piece if (request.free is not None and not fixed) or is_possible(matrix, piece) else None

    def _mending(self) -> Matrix:
        model = self._model
        upper, cost = model.matrix.upper.copy(), np.zeros(len(model.variables))
        breaches = model.positions(model.breaches)
        upper[breaches] = [math.inf if own.upBound is None else own.upBound for own in model.breaches]
        cost[breaches] = 1.0
        return replace(model.matrix, upper=upper, cost=cost, constant=0.0)

    def _run(self, piece: Piece, request: Request, is_mip: bool) -> Outcome:
        if not len(piece.columns):
            only = Solution(self._model, piece.around, piece.matrix.constant)
            return Outcome(only, finished=True, bound=only.objective)
        highs = self._loaded(
            piece.matrix,
            is_mip,
            time_limit=max(request.seconds, 0.01),
            mip_rel_gap=request.gap,
            mip_lp_solver="ipm" if _is_large_and_dense(piece.matrix) else "choose",
            mip_feasibility_tolerance=1e-9 if request.exacting else 1e-6,
            **dict.fromkeys(_OFF_FOR_PARTS, not request.fixed and request.free is None),
        )
        if request.start and request.start.is_current and is_mip:
            start = highspy.HighsSolution()
            start.col_value = piece.start
            highs.setSolution(start)
        if request.watcher:
            self._report(highs, piece, request.watcher)
        highs.run()
        return self._outcome(highs, piece, is_mip)

    def _loaded(self, matrix: Matrix, is_mip: bool, **options: object) -> Any:
        return loaded(matrix, is_mip, random_seed=self._seed, **options)

    def _solution(self, piece: Piece, values: Floats, objective: float) -> Solution:
        return Solution(self._model, piece.within(np.asarray(values)), objective)

    def _report(self, highs: Any, piece: Piece, watcher: Watcher) -> None:
        def on_solution(event: Any) -> None:
            found = event.data_out
            watcher.on_solution(self._solution(piece, found.mip_solution, found.objective_function_value))

        def offer_start(event: Any) -> None:
            better = watcher.better_start()
            if better and better.objective < event.data_out.mip_primal_bound:
                event.data_in.setSolution(better.values[piece.columns])
                event.data_in.user_has_solution = True

        highs.cbMipImprovingSolution.subscribe(on_solution)
        highs.cbMipUserSolution.subscribe(offer_start)
        highs.cbMipInterrupt.subscribe(lambda event: watcher.on_bound(event.data_out.mip_dual_bound))

    def _outcome(self, highs: Any, piece: Piece, is_mip: bool) -> Outcome:
        status, info = highs.getModelStatus(), highs.getInfo()
        if status in _INFEASIBLE:
            return Outcome(None, finished=True, bound=math.inf)
        finished = status == _STATUS.kOptimal
        solution = None
        if finished or (is_mip and info.primal_solution_status == highspy.kSolutionStatusFeasible):
            solution = self._solution(piece, highs.getSolution().col_value, info.objective_function_value)
        if is_mip and status in (_STATUS.kOptimal, _STATUS.kTimeLimit):
            return Outcome(solution, finished, info.mip_dual_bound)
        return Outcome(solution, finished, info.objective_function_value if finished else -math.inf)
