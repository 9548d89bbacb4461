"""The shops with rules of the benchmark, and the three solvers' results on them."""

import json
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from multiprocessing import get_context

import jobshop
from ruled import RuledShop, Solved, solve
from ruled_cpsat import Model
from shops import CORES, flowbound

SETUPS = "--families {families} --setups 1..60"
WAYS = "--transfers 1..12 --transfers-by-machine --closed 15"
KINDS = {
    "changeover": f"--ineligible 15 {SETUPS}",
    "line": f"--ineligible 15 {WAYS} --buffer S1=0,S3=1 --max-wait S2=10",
    "week": f"--ineligible 15 {SETUPS} --first-setups 1..30 {WAYS} --releases 0..{{last}}"
    " --shifts 0..240,270..960 --no-pause S3",
    "no-wait": "--max-wait 0",
}
# By the number of jobs, the machines and the number of families.
SIZES = {20: ("4,3,4,3", 4), 50: ("4,3,2,4,3", 6), 150: ("4,3,2,2,4", 18)}


def shops(seed: int) -> Iterator[tuple[str, RuledShop]]:
    plants = [(kind, jobs) for kind in KINDS for jobs in ([50] if kind == "no-wait" else SIZES)]
    for index, (kind, jobs) in enumerate(plants):
        machines, families = SIZES[jobs]
        line = f"generate --kind speed --jobs {jobs} --machines {machines} --seed {seed + index} "
        line += KINDS[kind].format(families=families, last=10 * jobs)
        yield f"{kind}, {jobs} jobs", RuledShop(json.loads(flowbound(line.split())))


def ours(shop: RuledShop, seconds: float) -> Solved:
    result = solve(shop, seconds)
    if isinstance(result, str):
        raise SystemExit(result)
    return result[0]


def pyjobshop(shop: RuledShop, first: Solved, seconds: float, hinted: bool) -> Solved:
    found = jobshop.Model(shop, first.placed).solve(seconds, CORES, hinted)
    return found if found.makespan <= first.makespan else Solved(first.placed, found.bound, seconds)


def race(shop: RuledShop, seconds: float) -> tuple[Solved, Solved, Solved | str]:
    """The results of flowbound, CP-SAT and PyJobShop, or why the last has none.

    Both peers start from flowbound's first schedule, for free.
    """
    first, own = ours(shop, 0), ours(shop, seconds)
    cpsat = Model(shop, first.makespan, first.placed).solve(seconds, CORES)
    if isinstance(cpsat, int):
        raise SystemExit("CP-SAT calls a feasible shop infeasible")
    if obstacle := jobshop.obstacle(shop):
        return own, cpsat, f"cannot express {obstacle}"
    # CP-SAT can crash on PyJobShop's model, so that gets its own process, and a try with no start.
    for hinted in (True, False):
        with suppress(BrokenProcessPool), ProcessPoolExecutor(1, get_context("spawn")) as pool:
            return own, cpsat, pool.submit(pyjobshop, shop, first, seconds, hinted).result()
    return own, cpsat, "crashes"
