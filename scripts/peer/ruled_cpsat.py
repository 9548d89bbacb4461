"""The peer under rules: a CP-SAT model of all schedules that end by a horizon."""

import math
import time
from dataclasses import dataclass
from itertools import product

from ortools.sat.python import cp_model
from ruled import Op, Placed, RuledShop, Shifts, Solved, Visit, check, entry

Variable = cp_model.IntVar
# With more variables than this, presolve would take most of a short time limit.
LARGE = 20_000


@dataclass(frozen=True)
class Moments:
    """The variables of an operation. They mean what the fields of a Visit do."""

    on: dict[int, Variable]
    begin: Variable
    entry: Variable
    start: Variable
    end: Variable
    leave: Variable


class Model:
    """An operation holds its machine from its setup's begin until it leaves.

    With a `known` schedule, the model has that as a complete hint, and load rows as well.
    """

    def __init__(self, shop: RuledShop, horizon: int, known: Placed | None = None) -> None:
        self.model, self.shop, self.horizon, self.known = cp_model.CpModel(), shop, horizon, known
        self.hints = check(shop, known) if known else dict.fromkeys(shop.times, Visit())
        self.makespan, self.floor = self.moment(horizon), 0
        self.is_infeasible = False
        self.ops = {op: self.add_operation(op) for op in shop.times}
        departures = {op: self.add_trip(op, then) for op, then in shop.next.items()}
        for i, stage in enumerate(shop.stages):
            if stage.get("buffer"):
                self.add_buffer({op: it for op, it in departures.items() if op[1] == i}, i)
        for i, k in shop.machines:
            self.add_machine(i, k)
        self.model.minimize(self.makespan)

    def integer(self, most: int, hint: int) -> Variable:
        variable = self.model.new_int_var(0, most, "")
        if self.known:
            self.model.add_hint(variable, hint)
        return variable

    def moment(self, hint: int) -> Variable:
        return self.integer(self.horizon, hint)

    def add_operation(self, op: Op) -> Moments:
        shop, hint, times, i = self.shop, self.hints[op], self.shop.times[op], op[1]
        on = {k: self.integer(1, k == hint.machine) for k in times}
        start, end = self.moment(hint.start), self.moment(hint.end)
        begin = self.moment(hint.begin) if any((i, k) in shop.tables for k in on) else start
        enters = start
        if any(shop.needs_job(i, k) for k in on):
            enters = self.moment(entry(shop, op, hint))
            for k, chosen in on.items():
                moment = begin if shop.needs_job(i, k) else start
                self.model.add(enters == moment).only_enforce_if(chosen)
        may_stay = "buffer" in shop.stages[i] and op in shop.next
        leave = self.moment(hint.leave) if may_stay else end
        self.model.add_exactly_one(on.values())
        self.model.add(end >= start + sum(times[k] * chosen for k, chosen in on.items()))
        self.model.add(enters >= shop.release(op[0]))
        for earlier, later in ((begin, start), (end, leave), (end, self.makespan)):
            self.model.add(earlier <= later)
        return Moments(on, begin, enters, start, end, leave)

    def add_trip(self, op: Op, then: Op) -> Variable:
        """Returns the job's departure."""
        here, there, stage = self.ops[op], self.ops[then], self.shop.stages[op[1]]
        departure = self.moment(self.hints[op].departure)
        ways = {way: self.shop.transfer(op, *way) for way in product(here.on, there.on)}
        lengths = [length for length in ways.values() if length is not None] or [0]
        self.model.add_linear_constraint(there.entry - departure, min(lengths), max(lengths))
        for (k, to), length in ways.items():
            if length is None:
                self.model.add(here.on[k] + there.on[to] <= 1)
            elif min(lengths) < max(lengths):
                arrives = self.model.add(departure + length == there.entry)
                arrives.only_enforce_if([here.on[k], there.on[to]])
        self.model.add(departure >= here.leave)
        if "max_wait" in stage:
            self.model.add(departure <= here.end + stage["max_wait"])
        if stage.get("buffer") == 0:
            self.model.add(departure == here.leave)
        return departure

    def add_buffer(self, departures: dict[Op, Variable], i: int) -> None:
        stays = []
        for op, departure in departures.items():
            length = self.moment(self.hints[op].departure - self.hints[op].leave)
            stays.append(self.model.new_interval_var(self.ops[op].leave, length, departure, ""))
        self.model.add_cumulative(stays, [1] * len(stays), self.shop.stages[i]["buffer"])

    def worked(
        self, shifts: Shifts, moment: cp_model.LinearExpr, on: Variable, hint: int
    ) -> cp_model.LinearExpr:
        """If `on`, the machine is at work just after `moment`, and this is its working time so far."""
        if shifts == [(0, self.horizon)]:
            return moment
        within, lost, work = [], [], 0
        for opens, closes in shifts:
            within.append(self.integer(1, opens <= hint < closes))
            self.model.add_linear_constraint(moment, opens, closes - 1).only_enforce_if(within[-1])
            lost.append(opens - work)
            work += closes - opens
        self.model.add(sum(within) == on)
        return moment - cp_model.LinearExpr.weighted_sum(within, lost)

    def add_machine(self, i: int, k: int) -> None:
        shop, model, shifts = self.shop, self.model, self.shop.shifts(i, k, self.horizon)
        ops = [op for op, times in shop.times.items() if op[1] == i and k in times]
        setups = self.add_order(ops, i, k) if (i, k) in shop.tables and ops else {}
        spans = []
        for op in ops:
            it, length, on = self.ops[op], shop.times[op][k], self.ops[op].on[k]
            hint = self.hints[op] if self.hints[op].machine == k else Visit(-1, None, -1, -1)
            start = self.worked(shifts, it.start, on, hint.start)
            last = self.worked(shifts, it.end - 1, on, hint.end - 1)
            model.add(last + 1 == start + length).only_enforce_if(on)
            if not shop.stages[i].get("pause", True):
                model.add(it.end == it.start + length).only_enforce_if(on)
            if setups:
                begin = self.worked(shifts, it.begin, on, hint.begin)
                model.add(begin + setups[op] == start).only_enforce_if(on)
            else:
                model.add(it.begin == it.start).only_enforce_if(on)
            held = (hint.end if it.leave is it.end else hint.leave) - hint.begin
            more = self.moment(max(held - length, 0))
            spans.append(model.new_optional_interval_var(it.begin, more + length, it.leave, on, ""))
        model.add_no_overlap(spans)
        if self.known and ops:
            load = sum(shop.times[op][k] * self.ops[op].on[k] for op in ops) + sum(setups.values())
            head = 0 if setups else min(self.least(j, range(i)) for j, _ in ops)
            tail = min(self.least(j, range(i + 1, len(shop.stages))) for j, _ in ops)
            model.add(head + load + tail <= self.makespan)
            visitors = [op for op in shop.times if op[1] == i]
            work = sum(min(shop.times[op].values()) for op in visitors)
            self.floor = max(self.floor, math.ceil(work / len(shop.stages[i]["machines"])))

    def least(self, j: int, stages: range) -> int:
        return sum(min(self.shop.times.get((j, i), {0: 0}).values()) for i in stages)

    def add_order(self, ops: list[Op], i: int, k: int) -> dict[Op, cp_model.LinearExpr]:
        """A circuit through the machine's jobs. Returns each one's setup."""
        hinted = {self.hints[op].before: op[0] for op in ops if self.hints[op].machine == k}
        depot, jobs = len(self.shop.jobs), [j for j, _ in ops]
        arcs: list[cp_model.ArcT] = [(depot, depot, self.integer(1, not hinted))]
        setups: dict[Op, cp_model.LinearExpr] = {}
        for j in jobs:
            it, is_last = self.ops[j, i], j in hinted.values() and j not in hinted
            arcs += [(j, j, ~it.on[k]), (j, depot, self.integer(1, is_last))]
            choices, lengths = [], []
            for before in [None, *(other for other in jobs if other != j)]:
                choices.append(self.integer(1, hinted.get(before) == j))
                lengths.append(self.shop.setup(i, k, before, j))
                arcs.append((depot if before is None else before, j, choices[-1]))
                if before is not None:
                    free = self.ops[before, i].leave
                    self.model.add(it.begin >= free).only_enforce_if(choices[-1])
            setups[j, i] = cp_model.LinearExpr.weighted_sum(choices, lengths)
        self.model.add_circuit(arcs)
        return setups

    def solve(self, seconds: float, workers: int) -> Solved | int:
        """Without a schedule, this is a bound: above the horizon if there is none by then."""
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers = workers
        if not self.known:
            # On tiny shops these cost more than they save.
            solver.parameters.linearization_level = 0
        if not self.known or len(self.model.proto.variables) > LARGE:
            solver.parameters.cp_model_presolve = False
            solver.parameters.cp_model_probing_level = 0
            solver.parameters.symmetry_level = 0
        began = time.monotonic()
        status = solver.solve(self.model)
        elapsed = time.monotonic() - began
        if status == cp_model.MODEL_INVALID:
            raise SystemExit(f"CP-SAT refuses the model: {self.model.validate()}")
        if status == cp_model.INFEASIBLE:
            self.is_infeasible = True
            return self.horizon + 1
        bound = max(round(solver.best_objective_bound), self.floor)
        if status == cp_model.UNKNOWN:
            return Solved(self.known, bound, elapsed) if self.known else bound
        placed = {}
        for op, it in self.ops.items():
            [k] = [k for k, chosen in it.on.items() if solver.value(chosen)]
            placed[op] = (k, solver.value(it.start), solver.value(it.end))
        check(self.shop, placed)
        return Solved(placed, bound, elapsed)
