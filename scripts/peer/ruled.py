"""Shops with rules, read from their JSON, and a check of their schedules."""

import json
import time
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from shops import attempt

Json = dict[str, Any]
# A job and a stage, each by its position.
Op = tuple[int, int]
# By operation: the machine's position, the start and the end.
Placed = dict[Op, tuple[int, int, int]]
# The spans of time in which a machine works.
Shifts = list[tuple[int, int]]


class BrokenRule(Exception):
    """A schedule cannot be run."""


class RuledShop:
    """A JSON shop whose times are whole numbers."""

    def __init__(self, data: Json) -> None:
        self.data, self.jobs, self.stages = data, data["jobs"], data["stages"]
        self.objective: str = data.get("objective", "makespan")
        # By operation and machine. A job's operations are in the order of its stages.
        self.times: dict[Op, dict[int, int]] = {
            (j, i): {k: length for k, length in enumerate(row) if length}
            for j, job in enumerate(self.jobs)
            for i, row in enumerate(job["times"])
            if row and any(row)
        }
        self.next = {op: then for op, then in pairwise(self.times) if op[0] == then[0]}
        self.machines = [
            (i, k) for i, stage in enumerate(self.stages) for k in range(len(stage["machines"]))
        ]
        self.tables: dict[tuple[int, int], Json] = {}
        for table in data.get("setups", []):
            for place in self.machines:
                stage, machine = self.names(*place)
                if stage == table["stage"] and machine in table.get("machines", [machine]):
                    self.tables[place] = table

    def names(self, i: int, k: int) -> tuple[str, str]:
        return self.stages[i]["name"], self.stages[i]["machines"][k]

    def family(self, j: int) -> str:
        return str(self.jobs[j].get("family", self.jobs[j]["name"]))

    def release(self, j: int) -> int:
        return int(self.jobs[j].get("release", 0))

    def due(self, j: int) -> int | None:
        """The end after which a job adds to the goal. Under flow time, that is its release."""
        return self.release(j) if self.objective == "flow-time" else self.jobs[j].get("due")

    def weight(self, j: int) -> int:
        return int(self.jobs[j].get("weight", 1))

    def value(self, placed: Placed) -> int:
        if self.objective == "makespan":
            return makespan(placed)
        ends = {op[0]: end for op, (_, _, end) in placed.items() if op not in self.next}
        late = {j: max(end - due, 0) for j, end in ends.items() if (due := self.due(j)) is not None}
        if self.objective == "max-tardiness":
            return max(late.values(), default=0)
        is_count = self.objective == "late-jobs"
        return sum(self.weight(j) * (min(by, 1) if is_count else by) for j, by in late.items())

    def needs_job(self, i: int, k: int) -> bool:
        return bool(self.tables.get((i, k), {}).get("needs_job"))

    def setup(self, i: int, k: int, before: int | None, j: int) -> int:
        """The setup for job `j` after job `before`, or as the machine's first."""
        table = self.tables.get((i, k))
        if table is None or self.family(j) not in table["families"]:
            return 0
        families, times = table["families"], table["times"]
        column, is_list = families.index(self.family(j)), isinstance(times[0], int)
        if before is None:
            first = table.get("first") or (times if is_list else [0] * len(times))
            return int(first[column])
        if is_list:
            return 0 if self.family(before) == self.family(j) else int(times[column])
        if self.family(before) not in families:
            return 0
        return int(times[families.index(self.family(before))][column])

    def transfer(self, op: Op, k: int, to: int) -> int | None:
        """From machine `k` to machine `to` of the job's next stage; None if that way is closed."""
        keys = ("family", "from_stage", "from_machine", "to_stage", "to_machine")
        values = (self.family(op[0]), *self.names(op[1], k), *self.names(self.next[op][1], to))
        trip = set(zip(keys, values, strict=True))
        found: int | None = 0
        for entry in self.data.get("transfers", []):
            if all(item in trip for item in entry.items() if item[0] != "time"):
                found = entry["time"]
        return found

    def shifts(self, i: int, k: int, horizon: int) -> Shifts:
        stage, machine = self.names(i, k)
        breaks = [(horizon, horizon)]
        for it in self.data.get("breaks", []):
            if it.get("stage", stage) == stage and it.get("machine", machine) == machine:
                starts = range(it["start"], horizon, it.get("every", horizon))
                breaks += [(start, start + it["end"] - it["start"]) for start in starts]
        shifts, now = [], 0
        for start, end in sorted(breaks):
            if now < start:
                shifts.append((now, start))
            now = max(now, end)
        return shifts


@dataclass
class Visit:
    """All the moments of an operation."""

    machine: int = -1
    before: int | None = None  # the job before it on the machine
    begin: int = 0  # of its setup
    start: int = 0
    end: int = 0
    leave: int = 0  # when it frees the machine
    departure: int = 0


def begin_of(shifts: Shifts, end: int, work: int) -> int:
    """The last moment at which this much work can begin, to be done by `end`; -1 if none."""
    if work == 0:
        return end
    for opens, closes in reversed(shifts):
        room = min(closes, end) - opens
        if room >= work:
            return opens + room - work
        work -= max(room, 0)
    return -1


def require(holds: bool, op: Op, what: str) -> None:
    if not holds:
        raise BrokenRule(f"job {op[0] + 1} at stage {op[1] + 1} {what}")


def check(shop: RuledShop, placed: Placed) -> dict[Op, Visit]:
    """Raises BrokenRule, or returns the moments that follow from the schedule."""
    if placed.keys() != shop.times.keys():
        raise BrokenRule("the operations are not the shop's")
    horizon = makespan(placed)
    visits = {
        op: Visit(k, None, start, start, end, horizon, end)
        for op, (k, start, end) in placed.items()
    }
    for i, k in shop.machines:
        check_machine(shop, visits, (i, k), shop.shifts(i, k, horizon))
    for op, it in visits.items():
        require(entry(shop, op, it) >= shop.release(op[0]), op, "comes before its release")
        if then := shop.next.get(op):
            transfer = shop.transfer(op, it.machine, visits[then].machine)
            require(transfer is not None, op, "takes a closed way")
            it.departure = entry(shop, then, visits[then]) - (transfer or 0)
        longest = shop.stages[op[1]].get("max_wait", horizon)
        require(it.departure >= it.end, op, "departs before its end")
        require(it.departure <= it.end + longest, op, "waits too long")
        it.leave = min(it.leave, it.departure)
    for op, it in visits.items():
        if (room := shop.stages[op[1]].get("buffer")) is not None:
            others = (other for (_, i), other in visits.items() if i == op[1])
            held = sum(other.leave <= it.leave < other.departure for other in others)
            require(held <= room, op, "finds the buffer full")
    return visits


def entry(shop: RuledShop, op: Op, visit: Visit) -> int:
    return visit.begin if shop.needs_job(op[1], visit.machine) else visit.start


def check_machine(
    shop: RuledShop, visits: dict[Op, Visit], place: tuple[int, int], shifts: Shifts
) -> None:
    (i, k), before, free = place, None, 0
    for _, j in sorted(
        (it.start, j) for (j, at), it in visits.items() if (at, it.machine) == place
    ):
        op, it = (j, i), visits[j, i]
        require(k in shop.times[op], op, "is on a machine that cannot do it")
        length = shop.times[op][k]
        ends_at_work = any(opens < it.end <= closes for opens, closes in shifts)
        is_worked = ends_at_work and begin_of(shifts, it.end, length) == it.start
        require(is_worked, op, "has the wrong start or end")
        require(shop.stages[i].get("pause", True) or it.end - it.start == length, op, "pauses")
        it.before, it.begin = before, begin_of(shifts, it.start, shop.setup(i, k, before, j))
        require(it.begin >= free, op, "starts before its machine is free and set up")
        if before is not None:
            visits[before, i].leave = it.begin
        before, free = j, it.end


def makespan(placed: Placed) -> int:
    return max(end for _, _, end in placed.values())


@dataclass(frozen=True)
class Solved:
    """A checked schedule, with a bound."""

    placed: Placed
    bound: int
    seconds: float

    @property
    def makespan(self) -> int:
        return makespan(self.placed)


def solve(shop: RuledShop, seconds: float, *more: str) -> tuple[Solved, Json] | str:
    """Runs flowbound, and checks its schedule. Without one, this is its message."""
    began = time.monotonic()
    arguments = ["solve", "-", "--json", "--time-limit", str(seconds), *more]
    done = attempt(arguments, json.dumps(shop.data))
    elapsed = time.monotonic() - began
    if done.returncode != 0:
        return done.stderr.strip()
    found, placed = json.loads(done.stdout), {}
    jobs = {job["name"]: j for j, job in enumerate(shop.jobs)}
    machines = {shop.names(*place): place for place in shop.machines}
    for row in found["schedule"]:
        i, k = machines[row["stage"], row["machine"]]
        placed[jobs[row["job"]], i] = (k, row["start"], row["end"])
    check(shop, placed)
    if (len(placed), makespan(placed)) != (len(found["schedule"]), found["makespan"]):
        raise BrokenRule("an operation is listed twice, or the makespan is not the schedule's")
    if shop.value(placed) != found["value"]:
        raise BrokenRule("the value is not the schedule's")
    return Solved(placed, found["lower_bound"], elapsed), found
