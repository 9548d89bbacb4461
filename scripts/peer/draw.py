"""The shops of the cross-check. Each kind is a function from dice and a number of jobs to a shop."""

import copy
import random
from collections.abc import Callable
from functools import cache
from pathlib import Path

from shops import Shop, from_csv

TRAPS = Path(__file__).resolve().parents[2] / "data" / "milp-traps"


def awkward(dice: random.Random, jobs: int, time: Callable[[], int]) -> Shop:
    """Has ties, identical machines and jobs, machines that cannot do a job, and skipped stages."""
    widths = [dice.randint(1, 3) for _ in range(dice.randint(2, 4))]
    identical, copied, ineligible, skipped = (
        share if dice.random() < 0.4 else 0 for share in (0.7, 0.3, 0.3, 0.25)
    )
    alike = [dice.random() < identical for _ in widths]

    def times(stage: int) -> dict[str, int]:
        machines = [f"M{k}" for k in range(widths[stage])]
        if alike[stage]:
            return dict.fromkeys(machines, time())
        return {name: time() for name in machines if dice.random() >= ineligible}

    shop: Shop = {}
    route: dict[str, dict[str, int]] = {}
    for job in range(jobs):
        if dice.random() >= copied:
            route = {}
        while not route:
            visits = {f"S{i + 1}": times(i) for i in range(len(widths)) if dice.random() >= skipped}
            route = {stage: row for stage, row in visits.items() if row}
        shop[f"J{job + 1}"] = route
    return shop


def uniform(dice: random.Random, jobs: int) -> Shop:
    longest = dice.choice([3, 10, 30, 100, 100_000])
    return awkward(dice, jobs, lambda: dice.randint(1, longest))


def mixed(dice: random.Random, jobs: int) -> Shop:
    """Times from 1 up, beside times of about 10^8."""
    spread = dice.choice([3, 50, 5000])
    return awkward(dice, jobs, lambda: dice.choice([0, 10**8]) + dice.randint(1, spread))


def nearly_tied(dice: random.Random, jobs: int) -> Shop:
    """Times just above small multiples of a large unit, so that many schedules nearly tie."""
    unit = dice.choice([10**3, 10**4, 10**6])
    return awkward(dice, jobs, lambda: unit * dice.randint(1, 2) + dice.randint(0, 9))


@cache
def traps() -> list[Shop]:
    return [from_csv(path.read_text()) for path in sorted(TRAPS.glob("*.csv"))]


def near_a_trap(dice: random.Random, _jobs: int) -> Shop:
    """A shop on which HiGHS misleads, with a few of its times moved a little."""
    shop = copy.deepcopy(dice.choice(traps()))
    rows = [times for stages in shop.values() for times in stages.values()]
    for times in dice.sample(rows, dice.randint(1, 4)):
        machine = dice.choice(list(times))
        times[machine] = max(1, times[machine] + dice.choice([-1, 1]) * dice.randint(1, 9))
    return shop


# Seeds take these in turn, so a kind has as many tenths of the shops as it has places here.
KINDS = [uniform] * 4 + [mixed] * 3 + [nearly_tied] * 2 + [near_a_trap]


def draw(seed: int, jobs: tuple[int, int]) -> Shop:
    dice = random.Random(seed)
    return KINDS[seed % len(KINDS)](dice, dice.randint(*jobs))
