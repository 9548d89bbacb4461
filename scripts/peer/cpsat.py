"""The peer: a CP-SAT model of the shop."""

import math
import time
from dataclasses import dataclass

from ortools.sat.python import cp_model
from shops import Result, Schedule, Shop, makespan

# With more choices of machine than this, presolve would take most of a short time limit.
LARGE = 1000


@dataclass(frozen=True)
class Operation:
    job: str
    times: dict[str, int]
    head: int
    tail: int
    span: cp_model.IntervalVar
    start: cp_model.IntVar


class Model:
    """Intervals on machines that do not overlap. A `strong` model adds what we know to help:

    - a cumulative constraint per stage, which replaces the machines where they are identical;
    - for each machine, the head of its first job + its load + the tail of its last ≤ the makespan;
    - each stage's least load as a bound, and a complete schedule as a hint.
    """

    def __init__(self, shop: Shop, known: Schedule, strong: bool) -> None:
        self.model, self.shop, self.known, self.strong = cp_model.CpModel(), shop, known, strong
        horizon = makespan(shop, known)
        self.makespan = self.integer(0, horizon, horizon)
        self.stages: dict[str, list[Operation]] = {}
        self.chosen: dict[tuple[str, str, str], cp_model.IntVar] = {}
        self.floor = 0
        for job in shop:
            self.add_job(job, horizon)
        for stage, operations in self.stages.items():
            self.add_stage(stage, operations)
        self.model.add(self.makespan >= self.floor)
        self.model.minimize(self.makespan)

    def integer(self, low: int, high: int, hint: int) -> cp_model.IntVar:
        variable = self.model.new_int_var(low, high, "")
        if self.strong:
            self.model.add_hint(variable, hint)
        return variable

    def add_job(self, job: str, horizon: int) -> None:
        head, tail = 0, sum(min(times.values()) for times in self.shop[job].values())
        ready: cp_model.IntVar | int = 0
        for stage, times in self.shop[job].items():
            (machine, began), least = self.known[job, stage], min(times.values())
            tail -= least
            start = self.integer(head, horizon - tail - least, began)
            size = self.integer(least, max(times.values()), times[machine])
            end = self.integer(head + least, horizon - tail, began + times[machine])
            span = self.model.new_interval_var(start, size, end, "")
            self.model.add(start >= ready)
            self.stages.setdefault(stage, []).append(Operation(job, times, head, tail, span, start))
            head, ready = head + least, end
        self.model.add(self.makespan >= ready)

    def add_stage(self, stage: str, operations: list[Operation]) -> None:
        machines = sorted({machine for it in operations for machine in it.times})
        if self.strong:
            spans = [it.span for it in operations]
            self.model.add_cumulative(spans, [1] * len(spans), len(machines))
            work = sum(min(it.times.values()) for it in operations)
            waits = min(it.head for it in operations) + min(it.tail for it in operations)
            self.floor = max(self.floor, waits + math.ceil(work / len(machines)))
            rows = [[it.times.get(machine) for machine in machines] for it in operations]
            if all(len(set(row)) == 1 for row in rows):
                return
        for it in operations:
            for machine in it.times:
                hint = machine == self.known[it.job, stage][0]
                self.chosen[it.job, stage, machine] = self.integer(0, 1, hint)
            choices = [self.chosen[it.job, stage, machine] for machine in it.times]
            self.model.add_exactly_one(choices)
            size = cp_model.LinearExpr.weighted_sum(choices, list(it.times.values()))
            self.model.add(it.span.size_expr() == size)
        for machine in machines:
            self.add_machine(stage, machine, [it for it in operations if machine in it.times])

    def add_machine(self, stage: str, machine: str, operations: list[Operation]) -> None:
        on = [self.chosen[it.job, stage, machine] for it in operations]
        times = [it.times[machine] for it in operations]
        self.model.add_no_overlap(
            self.model.new_optional_fixed_size_interval_var(it.start, length, chosen, "")
            for it, length, chosen in zip(operations, times, on, strict=True)
        )
        needed = cp_model.LinearExpr.weighted_sum(on, times)
        hinted = [self.known[it.job, stage][0] == machine for it in operations]
        for waits in ([it.head for it in operations], [it.tail for it in operations]):
            if not self.strong:
                needed += min(waits)
                continue
            # One of the machine's jobs is at this end, unless it has none.
            own = [(wait, at) for at, wait in enumerate(waits) if hinted[at]]
            leader = min(own, default=(0, -1))[1]
            leads = [self.integer(0, 1, at == leader) for at in range(len(on))]
            idle = self.integer(0, 1, not own)
            self.model.add_exactly_one([*leads, idle])
            for lead, chosen in zip(leads, on, strict=True):
                self.model.add(lead <= chosen)
                self.model.add(idle + chosen <= 1)
            needed += cp_model.LinearExpr.weighted_sum(leads, waits)
        self.model.add(needed <= self.makespan)

    def solve(self, seconds: float, workers: int) -> Result:
        """Building the model is not timed."""
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers = workers
        if len(self.chosen) > LARGE:
            solver.parameters.cp_model_presolve = False
            solver.parameters.cp_model_probing_level = 0
            solver.parameters.symmetry_level = 0
        began = time.monotonic()
        status = solver.solve(self.model)
        elapsed = time.monotonic() - began
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
            raise SystemExit(f"CP-SAT says {solver.status_name(status)} of a feasible shop")
        schedule = self.known if status == cp_model.UNKNOWN else self.schedule(solver)
        bound = max(round(solver.best_objective_bound), self.floor)
        return Result(makespan(self.shop, schedule), bound, elapsed, schedule)

    def schedule(self, solver: cp_model.CpSolver) -> Schedule:
        schedule = {}
        for stage, operations in self.stages.items():
            free: dict[str, int] = {}
            for it in sorted(operations, key=lambda it: solver.value(it.start)):
                start = solver.value(it.start)
                # A stage without choices has identical machines, and any free one will do.
                choices = {name: self.chosen.get((it.job, stage, name)) for name in it.times}
                machine = next(
                    name
                    for name, chosen in choices.items()
                    if (free.get(name, 0) <= start if chosen is None else solver.value(chosen))
                )
                free[machine] = start + it.times[machine]
                schedule[it.job, stage] = (machine, start)
        return schedule
