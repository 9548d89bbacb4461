"""The cross-check on shops with rules.

Every schedule of either side goes through our own check. CP-SAT searches all schedules that end by
flowbound's makespan, or by a distant horizon where flowbound has none.
"""

import json
import math
import random
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ruled import BrokenRule, Json, RuledShop, Solved, solve
from ruled_cpsat import Model
from ruled_draw import MIXES, draw

DISAGREEMENTS = "disagreements"
MILP_RULES = {"releases", "transfers"}


def runs(seed: int, methods: list[str]) -> Iterator[tuple[str, list[str]]]:
    """The name and flags of each run on a shop. The Lagrangian methods take no rule."""
    dice, names = random.Random(f"runs {seed}"), ["auto", "exact"]
    if set(MIXES[seed % len(MIXES)]) <= MILP_RULES:
        names += ["milp", "milp --tighten"]
    for name in names:
        if name.split()[0] in methods:
            bare = ["--bare"] if name != "auto" and dice.random() < 0.5 else []
            yield name, ["--method", *name.split(), "--threads", str(dice.randint(1, 2)), *bare]


def distant(shop: RuledShop) -> int:
    """Time for the breaks to settle, then for one pattern of them and the work of each operation."""
    breaks = shop.data.get("breaks", [])
    settled = max([it["end"] for it in breaks] + [shop.release(j) for j, _ in shop.times])
    period = math.lcm(*(it.get("every", 1) for it in breaks))
    transfer = max((it["time"] or 0 for it in shop.data.get("transfers", [])), default=0)
    befores = [None, *range(len(shop.jobs))]
    work = sum(
        max(time + shop.setup(i, k, it, j) for k, time in times.items() for it in befores)
        for (j, i), times in shop.times.items()
    )
    return int(settled + work + (period + transfer) * (len(shop.times) + 1))


def doubt(shop: RuledShop, message: str, seconds: float) -> str | None:
    """What speaks against a message of flowbound that there is no schedule."""
    if found := re.search(r'machine "(\w+)" of stage "(\w+)" no working time', message):
        [place] = [it for it in shop.machines if shop.names(*it) == (found[2], found[1])]
        horizon = distant(shop)
        shifts = shop.shifts(*place, 2 * horizon)
        return "that machine does work" if any(end > horizon for _, end in shifts) else None
    if found := re.search(r'job "(\w+)" has no way through', message):
        shop = RuledShop(shop.data | {"jobs": [it for it in shop.jobs if it["name"] == found[1]]})
    elif "no schedule was found" not in message:
        return "that is no reason"
    horizon = distant(shop)
    theirs = Model(shop, horizon).solve(10 * seconds, workers=1)
    if isinstance(theirs, Solved):
        return f"CP-SAT has a schedule of {theirs.makespan}"
    return None if theirs > horizon else "CP-SAT cannot tell in the time"


def fault(ours: Solved, result: Json, lower: int, upper: int) -> str | None:
    """What is wrong with a run, if the optimum is within these limits."""
    limits = f"{ours.bound}..{ours.makespan}"
    if max(ours.bound, lower) > min(ours.makespan, upper):
        return f"it gives {limits}; CP-SAT gives {lower}..{upper}"
    if (result["status"] == "optimal") != (ours.bound == ours.makespan):
        return f"it calls {limits} {result['status']}"
    return None if result["stopped_by"] in ("proof", "time") else f"it gives up at {limits}"


def verdicts(
    seed: int, shop: RuledShop, methods: list[str], seconds: float
) -> Iterator[tuple[str, str, str | None]]:
    """Yields a solver, a column to count it in, and what is wrong if anything is."""
    results = {}
    for name, flags in runs(seed, methods):
        yield name, "runs", None
        try:
            results[name] = solve(shop, seconds, *flags)
        except BrokenRule as broken:
            yield name, DISAGREEMENTS, f"with {' '.join(flags)}, {broken}"
    solved = {name: it for name, it in results.items() if not isinstance(it, str)}
    messages = {name: it for name, it in results.items() if isinstance(it, str)}
    doubts = {message: doubt(shop, message, seconds) for message in set(messages.values())}
    for name, message in messages.items():
        yield name, "no schedule" if "no schedule" in message else "refused", None
        if why := "another method has a schedule" if solved else doubts[message]:
            yield name, DISAGREEMENTS, f"{message}; but {why}"
    if not solved:
        return
    upper = min(ours.makespan for ours, _ in solved.values())
    theirs = Model(shop, upper).solve(seconds, workers=1)
    lower, upper = (theirs, upper) if isinstance(theirs, int) else (theirs.bound, theirs.makespan)
    yield "CP-SAT", "runs", None
    if lower == upper:
        yield "CP-SAT", "proved", None
    for name, (ours, result) in solved.items():
        if ours.bound == ours.makespan:
            yield name, "proved", None
        if opinion := result.get("second_opinion"):
            yield name, opinion, None
        if why := fault(ours, result, lower, upper):
            yield name, DISAGREEMENTS, why


def tally(
    seed: int, shop: RuledShop, found: Iterable[tuple[str, str, str | None]]
) -> Counter[tuple[str, str]]:
    """Counts a shop's verdicts by method and column, and prints each that names a fault."""
    counts = Counter[tuple[str, str]]()
    for name, column, why in found:
        counts[name, column] += 1
        if why:
            print(f"seed {seed}, {name}: {why}\n{json.dumps(shop.data)}", flush=True)
    return counts


def check(
    seeds: range, methods: list[str], jobs: tuple[int, int], seconds: float
) -> Counter[tuple[str, str]]:
    """Checks a batch, and counts by method what became of its runs."""
    counts = Counter[tuple[str, str]]()
    for seed in seeds:
        shop = RuledShop(draw(seed, jobs))
        counts += tally(seed, shop, verdicts(seed, shop, methods, seconds))
    return counts
