"""The shops of the cross-check with goals, and what happens to them before they are planned again."""

import copy
import random

import ruled_draw
from goal_cpsat import Past
from ruled import Json, RuledShop

GOALS = ["tardiness", "late-jobs", "max-tardiness", "flow-time", "makespan"]


def draw(seed: int, jobs: tuple[int, int]) -> Json:
    """One shop in four has no rule. Dates and weights come from few values, so that jobs tie."""
    dice = random.Random(f"goals {seed}")
    if dice.random() < 0.25:
        data = ruled_draw.Draft(dice, dice.randint(*jobs), dice.choice([3, 12, 100])).data
    else:
        data = ruled_draw.draw(seed // len(GOALS), jobs)
    shop = RuledShop(data)
    work = sum(min(times.values()) for times in shop.times.values())
    latest = max(1, round(work * dice.choice([0.3, 0.6, 1.0])))
    dues = [dice.randint(-latest // 6, latest) for _ in range(dice.randint(2, 2 * len(shop.jobs)))]
    weights = dice.choice([[1], [0, 1, 1, 2], [1, 2, 3, 5, 8], [0, 3, 6], [1, 1000]])
    for job in shop.jobs:
        if dice.random() < 0.85:
            job["due"] = dice.choice(dues)
        job["weight"] = dice.choice(weights)
    return data | {"objective": GOALS[seed % len(GOALS)]}


def changed(shop: RuledShop, past: Past, dice: random.Random) -> RuledShop:
    """With any of a breakdown, a rush order, a cancelled job and a new due date.

    The jobs that stay keep their positions, and no setup that has begun is disturbed.
    """
    data, longest = copy.deepcopy(shop.data), max(max(it.values()) for it in shop.times.values())
    jobs, last = data["jobs"], len(shop.jobs) - 1
    if dice.random() < 0.5:
        i, k = dice.choice(shop.machines)
        starts = [start + 1 for op, (on, start) in past.kept.items() if (op[1], on) == (i, k)]
        start = max([past.now, *starts]) + dice.randint(0, longest // 2)
        stage, machine = shop.names(i, k)
        rest = {"stage": stage, "machine": machine, "start": start}
        data.setdefault("breaks", []).append(rest | {"end": start + dice.randint(1, 2 * longest)})
    if dice.random() < 0.3:
        dice.choice(jobs)["due"] = past.now + dice.randint(-longest, 2 * longest)
    # A rule may not name a family that no job has.
    is_spare = shop.family(last) in map(shop.family, range(last))
    if dice.random() < 0.3 and is_spare and all(j != last for j, _ in past.kept):
        jobs.pop()
    elif dice.random() < 0.5:
        j = dice.randrange(len(jobs))
        due = past.now + dice.randint(0, 3 * longest)
        jobs.append(jobs[j] | {"name": "Rush", "family": shop.family(j), "due": due, "weight": 5})
    return RuledShop(data)
