"""Checks flowbound's proofs against CP-SAT's on random shops, by default of 6 to 10 jobs.

The shops have ties, identical machines and jobs, machines that cannot do a job, and skipped
stages. CP-SAT gets a plain model, and nothing that flowbound has found.
"""

import argparse
import os
import random
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import cpsat
from shops import Schedule, Shop, as_csv, solve


def random_shop(seed: int, jobs: tuple[int, int]) -> Shop:
    dice = random.Random(seed)
    widths = [dice.randint(1, 3) for _ in range(dice.randint(2, 4))]
    longest = dice.choice([3, 10, 30, 100, 100_000])
    identical, copied, ineligible, skipped = (
        share if dice.random() < 0.4 else 0 for share in (0.7, 0.3, 0.3, 0.25)
    )
    alike = [dice.random() < identical for _ in widths]

    def times(stage: int) -> dict[str, int]:
        machines, same = [f"M{k}" for k in range(widths[stage])], dice.randint(1, longest)
        if alike[stage]:
            return dict.fromkeys(machines, same)
        return {name: dice.randint(1, longest) for name in machines if dice.random() >= ineligible}

    shop: Shop = {}
    route: dict[str, dict[str, int]] = {}
    for job in range(dice.randint(*jobs)):
        if dice.random() >= copied:
            route = {}
        while not route:
            visits = {f"S{i + 1}": times(i) for i in range(len(widths)) if dice.random() >= skipped}
            route = {stage: row for stage, row in visits.items() if row}
        shop[f"J{job + 1}"] = route
    return shop


def one_at_a_time(shop: Shop) -> Schedule:
    schedule, now = {}, 0
    for job, stages in shop.items():
        for stage, times in stages.items():
            length, machine = min((length, machine) for machine, length in times.items())
            schedule[job, stage], now = (machine, now), now + length
    return schedule


def compare(seed: int, jobs: tuple[int, int], seconds: float) -> str:
    shop = random_shop(seed, jobs)
    ours = solve(shop, seconds, "--method", "exact", "--threads", str(1 + seed % 2))
    theirs = cpsat.Model(shop, one_at_a_time(shop), strong=False).solve(seconds, workers=1)
    if max(ours.bound, theirs.bound) > min(ours.makespan, theirs.makespan):
        limits = f"{ours.bound}..{ours.makespan}, CP-SAT {theirs.bound}..{theirs.makespan}"
        print(f"seed {seed}: flowbound {limits}\n{as_csv(shop)}", flush=True)
        return "contradict each other"
    verdicts = {(True, True): "both", (True, False): "flowbound only", (False, True): "CP-SAT only"}
    return "proved by " + verdicts.get((ours.proved, theirs.proved), "neither")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/crosscheck", description=__doc__)
    parser.add_argument("--shops", type=int, default=2200)
    parser.add_argument("--jobs", type=int, nargs=2, default=(6, 10), metavar=("LEAST", "MOST"))
    parser.add_argument("--seed", type=int, default=0, help="of the first shop")
    parser.add_argument("--seconds", type=float, default=2, help="per shop and solver")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.shops)
    check = partial(compare, jobs=(min(options.jobs), max(options.jobs)), seconds=options.seconds)
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(check, seeds))
    for verdict in sorted(set(verdicts)):
        print(f"{verdicts.count(verdict):6} {verdict}")
    raise SystemExit("contradict each other" in verdicts)


if __name__ == "__main__":
    main()
