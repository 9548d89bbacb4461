"""The cross-check on shops with goals, each of which is then changed and planned again.

Every schedule of either side goes through our own check, and gets its value from our own sum.
CP-SAT searches all schedules within a distant horizon, since a better one may be a longer one.
"""

import json
import random
import tempfile
from collections import Counter
from collections.abc import Iterator

from goal_cpsat import GoalModel, Past
from goal_draw import changed, draw
from ruled import BrokenRule, Json, Placed, RuledShop, Solved, check, solve
from ruled_crosscheck import DISAGREEMENTS, distant, doubt, tally

# A solver, a column to count it in, and what is wrong if anything is.
Verdict = tuple[str, str, str | None]
# A checked schedule with flowbound's result, or its message.
Answer = tuple[Solved, Json] | str
AGAIN = ", again"


def runs(shop: RuledShop, methods: list[str], dice: random.Random) -> dict[str, list[str]]:
    """The flags of each run, by its name. The Lagrangian methods take no goal."""
    is_limited = any({"max_wait", "buffer"} & stage.keys() for stage in shop.stages)
    names = ["auto", "exact"] + (["lr-time"] if dice.random() < 0.1 else [])
    if not (is_limited or {"setups", "breaks"} & shop.data.keys()):
        names += ["milp", "milp --tighten"]
    flags = {}
    for name in (name for name in names if name.split()[0] in methods):
        bare = ["--bare"] if name != "auto" and dice.random() < 0.5 else []
        rounds = ["--iterations", "20"] if name == "lr-time" else []
        threads = ["--threads", str(dice.randint(1, 2))]
        flags[name] = ["--method", *name.split(), *threads, *bare, *rounds]
    return flags


def optimum(
    shop: RuledShop, past: Past | None, seconds: float, known: int = 0
) -> tuple[int, float] | None:
    """CP-SAT's limits on the least value, or None if it proves that there is no schedule.

    Long breaks can stretch a schedule beyond the usual horizon, so a known makespan extends it.
    """
    latest = max([past.now, *(start for _, start in past.kept.values())]) if past else 0
    model = GoalModel(shop, max(distant(shop) + latest, 2 * known))
    theirs = (model.keep(past) if past else model).solve(seconds, workers=1)
    if isinstance(theirs, Solved):
        return theirs.bound, shop.value(theirs.placed)
    return None if model.is_infeasible else (theirs, float("inf"))


def judge(
    shop: RuledShop, solved: dict[str, tuple[Solved, Json]], past: Past | None, seconds: float
) -> Iterator[Verdict]:
    longest = max(ours.makespan for ours, _ in solved.values())
    peer, limits = "CP-SAT" + (AGAIN if past else ""), optimum(shop, past, seconds, longest)
    yield peer, "runs", None
    if limits is None:
        yield peer, DISAGREEMENTS, "it finds no schedule, and flowbound has one"
        return
    lower, upper = limits[0], min(limits[1], *(it["value"] for _, it in solved.values()))
    if lower == upper:
        yield peer, "proved", None
    for name, (ours, result) in solved.items():
        bound, value = ours.bound, result["value"]
        if bound == value:
            yield name, "proved", None
        if opinion := result["second_opinion"]:
            yield name, opinion, None
        if max(bound, lower) > min(value, upper):
            yield (
                name,
                DISAGREEMENTS,
                f"it gives {bound}..{value}; the others give {lower}..{upper}",
            )
        elif (result["status"] == "optimal") != (bound == value):
            yield name, DISAGREEMENTS, f"it calls {bound}..{value} {result['status']}"
        elif result["stopped_by"] not in ("proof", "time") and result["method"] != "lr-time":
            yield name, DISAGREEMENTS, f"it gives up at {bound}..{value}"


def plan_again(
    shop: RuledShop, old: tuple[Solved, Json], flags: list[str], dice: random.Random, seconds: float
) -> Iterator[Verdict]:
    name, now = flags[1] + AGAIN, dice.randint(0, old[0].makespan)
    visits = check(shop, old[0].placed)
    past = Past({op: (it.machine, it.start) for op, it in visits.items() if it.begin < now}, now)
    new = changed(shop, past, dice)
    with tempfile.NamedTemporaryFile("w", suffix=".json") as plan:
        json.dump(old[1], plan)
        plan.flush()
        yield name, "runs", None
        answer = solve(new, seconds, *flags, "--start", plan.name, "--now", str(now))
    rows = [list(row.values()) for row in old[1]["schedule"]]
    story = f"\nfrom {now}, after the plan {json.dumps(rows)}, in {json.dumps(new.data)}"
    for solver, column, why in judge_again(name, answer, new, past, seconds):
        yield solver, column, why and why + story
    if new.data == shop.data and (isinstance(answer, str) or answer[1]["value"] > old[1]["value"]):
        yield name, DISAGREEMENTS, "nothing has changed, yet the plan is worse" + story


def judge_again(
    name: str, answer: Answer, shop: RuledShop, past: Past, seconds: float
) -> Iterator[Verdict]:
    started = {op: place for op, place in past.kept.items() if place[1] < past.now}
    if isinstance(answer, str):
        yield name, "no schedule" if "no schedule" in answer else "refused", None
        limits = optimum(shop, Past(started, past.now), 10 * seconds)
        if limits or "internal" in answer:
            yield name, DISAGREEMENTS, f"{answer}; but CP-SAT gives {limits}"
        return
    placed = answer[0].placed
    # A change may leave an operation whose setup has begun no way to start as planned. The result
    # then says so, or else it must be impossible to keep them all.
    held = {op: place for op, place in past.kept.items() if placed[op][:2] == place}
    is_told = any("both are planned again" in warning for warning in answer[1]["warnings"])
    if held != past.kept and (is_told or optimum(shop, past, 10 * seconds) is None):
        past = Past(started | held, past.now)
    if why := break_with(past, shop, placed):
        yield name, DISAGREEMENTS, why
    else:
        yield from judge(shop, {name: answer}, past, seconds)


def break_with(past: Past, shop: RuledShop, placed: Placed) -> str | None:
    for (j, i), it in check(shop, placed).items():
        if past.kept.get((j, i), (it.machine, it.start)) != (it.machine, it.start):
            return f"job {j + 1} at stage {i + 1} had begun, and is moved"
        if (j, i) not in past.kept and it.begin < past.now:
            return f"job {j + 1} at stage {i + 1} begins in the past"
    return None


def verdicts(seed: int, shop: RuledShop, methods: list[str], seconds: float) -> Iterator[Verdict]:
    dice = random.Random(f"goal runs {seed}")
    flags = runs(shop, methods, dice)
    answers = {name: solve(shop, seconds, *own) for name, own in flags.items()}
    solved = {name: it for name, it in answers.items() if not isinstance(it, str)}
    for name, answer in answers.items():
        yield name, "runs", None
        if isinstance(answer, str):
            yield name, "no schedule" if "no schedule" in answer else "refused", None
            if why := "another method has a schedule" if solved else doubt(shop, answer, seconds):
                yield name, DISAGREEMENTS, f"{answer}; but {why}"
    if not solved:
        return
    yield from judge(shop, solved, None, seconds)
    if able := [name for name in ("auto", "exact") if name in solved]:
        # Half of the old plans are first ones, which leave something to gain.
        name = dice.choice(able)
        old = solve(shop, 0) if dice.random() < 0.5 else solved[name]
        old = solved[name] if isinstance(old, str) else old
        yield from plan_again(shop, old, flags[name][:4], dice, seconds)


def check_batch(
    seeds: range, methods: list[str], jobs: tuple[int, int], seconds: float
) -> Counter[tuple[str, str]]:
    """Checks a batch, and counts by method what became of its runs."""
    counts = Counter[tuple[str, str]]()
    for seed in seeds:
        shop = RuledShop(draw(seed, jobs))
        try:
            found = list(verdicts(seed, shop, methods, seconds))
        except BrokenRule as broken:
            found = [("the check", DISAGREEMENTS, str(broken))]
        counts += tally(seed, shop, found)
    return counts
