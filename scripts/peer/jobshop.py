"""The second peer: PyJobShop, on the shops whose rules it can express exactly."""

from itertools import permutations, product

import pyjobshop  # type: ignore[import-untyped]
from ruled import Op, Placed, RuledShop, Solved, check

# With more tasks than this, presolve would take most of a short time limit.
LARGE = 200


def obstacle(shop: RuledShop) -> str | None:
    """The rule that we cannot give to PyJobShop, if there is one."""
    if shop.data.get("breaks"):
        # Its setups run on through a break, where ours pause.
        return "setups that pause" if shop.tables else "breaks"
    firsts = (shop.setup(i, k, None, j) for (j, i), times in shop.times.items() for k in times)
    if any(firsts) or any(shop.needs_job(*place) for place in shop.machines):
        return "first setups, or setups that need the job"
    if any("buffer" in stage and "max_wait" in stage for stage in shop.stages):
        return "a longest wait in a limited buffer"
    return None


class Model:
    """A task for each operation. A stay in a buffer, and a trip by machine, are tasks too."""

    def __init__(self, shop: RuledShop, known: Placed) -> None:
        self.model, self.shop, self.visits = pyjobshop.Model(), shop, check(shop, known)
        self.known = known
        self.machines = {place: self.model.add_machine() for place in shop.machines}
        self.buffers = {
            i: self.model.add_renewable(stage["buffer"])
            for i, stage in enumerate(shop.stages)
            if stage.get("buffer")
        }
        self.jobs = [
            self.model.add_job(release_date=shop.release(j)) for j in range(len(shop.jobs))
        ]
        self.tasks: dict[Op, pyjobshop.Task] = {}
        self.modes: dict[tuple[Op, int], pyjobshop.Mode] = {}
        # By task, the known schedule.
        self.start: list[pyjobshop.ScheduledTask] = []
        for op in shop.times:
            self.add_operation(op)
        for op, then in shop.next.items():
            self.add_trip(op, then)
        for i, k in shop.tables:
            ops = [op for op, times in shop.times.items() if op[1] == i and k in times]
            for before, op in permutations(ops, 2):
                if setup := shop.setup(i, k, before[0], op[0]):
                    tasks = self.tasks[before], self.tasks[op]
                    self.model.add_setup_time(self.machines[i, k], *tasks, setup)

    def hint(self, start: int, end: int) -> None:
        """The known schedule uses the mode that was added last."""
        index, mode = len(self.model.modes) - 1, self.model.modes[-1]
        idle = end - start - mode.duration
        self.start.append(pyjobshop.ScheduledTask(index, mode.resources, start, end, idle))

    def add_operation(self, op: Op) -> None:
        """Before a limited buffer, the task lasts until the job leaves the machine."""
        visit, may_stay = self.visits[op], "buffer" in self.shop.stages[op[1]]
        task = self.tasks[op] = self.model.add_task(self.jobs[op[0]], allow_idle=may_stay)
        for k, length in self.shop.times[op].items():
            self.modes[op, k] = self.model.add_mode(task, self.machines[op[1], k], length)
            if k == visit.machine:
                self.hint(visit.start, visit.leave if may_stay else visit.end)

    def add_trip(self, op: Op, then: Op) -> None:
        model, shop, stage, visit = self.model, self.shop, self.shop.stages[op[1]], self.visits[op]
        last, arrival = self.tasks[op], self.tasks[then]
        if op[1] in self.buffers:
            stay = model.add_task(self.jobs[op[0]], allow_idle=True)
            model.add_mode(stay, self.buffers[op[1]], 0, 1)
            self.hint(visit.leave, visit.departure)
            model.add_end_at_start(last, stay)
            last = stay
        pairs = product(shop.times[op], shop.times[then])
        ways = {way: shop.transfer(op, *way) for way in pairs}
        delay, *others = set(ways.values())
        if others or delay is None:
            trip, delay = model.add_task(self.jobs[op[0]]), 0
            for (k, to), length in ways.items():
                if length is not None:
                    mode = model.add_mode(trip, [], length)
                    model.add_mode_dependency(mode, [self.modes[op, k]])
                    model.add_mode_dependency(mode, [self.modes[then, to]])
                    if (k, to) == (visit.machine, self.visits[then].machine):
                        self.hint(visit.departure, visit.departure + length)
            model.add_end_at_start(trip, arrival)
            arrival = trip
        model.add_end_before_start(last, arrival, delay)
        if (longest := 0 if "buffer" in stage else stage.get("max_wait")) is not None:
            model.add_start_before_end(arrival, last, -delay - longest)

    def solve(self, seconds: float, workers: int, hinted: bool) -> Solved:
        quick = {"cp_model_presolve": False, "cp_model_probing_level": 0, "symmetry_level": 0}
        result = self.model.solve(
            "ortools",
            seconds,
            False,
            workers,
            pyjobshop.Solution(self.model.data(), self.start) if hinted else None,
            **(quick if len(self.start) > LARGE else {}),
        )
        if result.status == pyjobshop.SolveStatus.INFEASIBLE:
            raise SystemExit("PyJobShop calls a feasible shop infeasible")
        placed = dict(self.known)
        # The operations are the first tasks. There are none if it has found no schedule.
        for (op, times), task in zip(self.shop.times.items(), result.best.tasks, strict=False):
            _, k = self.shop.machines[task.resources[0]]
            placed[op] = (k, task.start, task.start + times[k])
        check(self.shop, placed)
        return Solved(placed, max(round(result.lower_bound), 0), result.runtime)
