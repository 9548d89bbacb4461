"""The shops with goals of the benchmark, and the results of flowbound and CP-SAT on them."""

import json
from collections.abc import Iterator
from itertools import product

from goal_cpsat import GoalModel
from ruled import RuledShop, Solved
from ruled_bench import KINDS, SIZES, ours
from ruled_crosscheck import distant
from shops import CORES, flowbound

GOALS = ["tardiness", "late-jobs", "max-tardiness", "flow-time"]
PLANTS = [("plain", 20), ("plain", 50), ("plain", 150), ("changeover", 50), ("week", 20)]


def shops(seed: int) -> Iterator[tuple[str, RuledShop]]:
    for goal, (index, (kind, jobs)) in product(GOALS, enumerate(PLANTS)):
        machines, families = SIZES[jobs]
        line = f"generate --kind speed --jobs {jobs} --machines {machines} --seed {seed + index} "
        line += f"--objective {goal} --weights 1..5 --tardiness-factor 0.3 --due-range 0.6 "
        line += KINDS.get(kind, "").format(families=families, last=10 * jobs)
        yield f"{goal}, {kind}, {jobs} jobs", RuledShop(json.loads(flowbound(line.split())))


def race(shop: RuledShop, seconds: float) -> tuple[Solved, Solved]:
    """CP-SAT starts from flowbound's first schedule, for free.

    Its model holds every schedule that could be the best, unless the shop has breaks. It grows with
    each break, so there it holds those that are at most twice as long as the first.
    """
    first, own = ours(shop, 0), ours(shop, seconds)
    far = 2 * first.makespan if "breaks" in shop.data else distant(shop)
    theirs = GoalModel(shop, max(far, own.makespan), first.placed).solve(seconds, CORES)
    if isinstance(theirs, int):
        raise SystemExit("CP-SAT calls a feasible shop infeasible")
    return own, theirs
