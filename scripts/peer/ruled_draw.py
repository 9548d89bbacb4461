"""The shops of the cross-check with rules. Each rule is a method that adds it to a draft."""

import random
from itertools import combinations
from typing import Any

from ruled import Json

RULES = ("releases", "setups", "transfers", "waits", "buffers", "breaks")
# Seeds take these in turn: each rule alone, each two, and then what is hardest to get right.
MIXES = [
    *combinations(RULES, 1),
    *combinations(RULES, 2),
    *[("releases", "transfers")] * 2,
    ("waits", "breaks"),
    ("setups", "waits", "breaks"),
    ("setups", "buffers", "breaks"),
    ("setups", "transfers", "buffers"),
    ("transfers", "waits", "buffers"),
    *[RULES] * 3,
]
FAMILIES = ["A", "B", "C"]
# CP-SAT's time grows quickly with the operations.
MOST_OPERATIONS = 12


class Draft:
    """Has ties, skipped stages, and copies of jobs and machines that only a rule tells apart."""

    def __init__(self, dice: random.Random, jobs: int, longest: int) -> None:
        self.dice, self.longest = dice, longest
        count = dice.randint(2, max(2, min(4, MOST_OPERATIONS // jobs)))
        self.stages: list[Json] = [
            {"name": f"S{i + 1}", "machines": ["M1", "M2", "M3"][: dice.choice([1, 1, 2, 2, 2, 3])]}
            for i in range(count)
        ]
        identical, copied, ineligible, skipped = (
            share if self.chance(0.45) else 0 for share in (0.8, 0.4, 0.25, 0.2)
        )
        alike = [self.chance(identical) for _ in self.stages]

        def row(i: int) -> list[int | None] | None:
            machines, same = self.stages[i]["machines"], dice.randint(1, longest)
            own = [None if self.chance(ineligible) else dice.randint(1, longest) for _ in machines]
            if self.chance(skipped) or not any(own):
                return None
            return [same for _ in machines] if alike[i] else own

        self.jobs: list[Json] = []
        times: list[list[int | None] | None] = []
        for j in range(jobs):
            times = times if self.chance(copied) else []
            while not any(times):
                times = [row(i) for i in range(count)]
            family = {"family": dice.choice(FAMILIES)} if self.chance(0.9) else {}
            self.jobs.append({"name": f"J{j + 1}", "times": times} | family)
        self.families = sorted({str(job.get("family", job["name"])) for job in self.jobs})
        self.data: Json = {"format": 1, "stages": self.stages, "jobs": self.jobs}

    def chance(self, share: float) -> bool:
        return self.dice.random() < share

    def time(self, longests: int = 1) -> int:
        return 0 if self.chance(0.25) else self.dice.randint(0, longests * self.longest)

    def some(self, stages: list[Json]) -> list[Json]:
        return self.dice.sample(stages, self.dice.randint(1, len(stages)))

    def add(self, key: str, entry: Json, **perhaps: tuple[float, object]) -> None:
        """Adds an entry to a list, with each further field by its chance."""
        more = {name: value for name, (share, value) in perhaps.items() if self.chance(share)}
        self.data.setdefault(key, []).append(entry | more)

    def releases(self) -> None:
        for job in self.jobs:
            job["release"] = self.time(2)

    def setups(self) -> None:
        for stage in self.some(self.stages * 2)[:3]:
            families = self.dice.sample(self.families, len(self.families))
            families = families[: -1 if len(families) > 1 and self.chance(0.3) else None]
            first, *rows = ([self.time(2) for _ in families] for _ in range(len(families) + 1))
            times = rows if self.chance(0.7) else rows[0]
            self.add(
                "setups",
                {"stage": stage["name"], "families": families, "times": times},
                machines=(0.3, [self.dice.choice(stage["machines"])]),
                first=(0.4, first),
                needs_job=(0.4, True),
            )

    def transfers(self) -> None:
        for _ in range(self.dice.randint(1, 5)):
            places = sorted(self.dice.sample(range(len(self.stages)), 2))
            source, target = (self.stages[i] for i in places)
            way: Json = {}
            for end, stage in (("from", source), ("to", target)):
                if self.chance(0.7):
                    way[f"{end}_stage"] = stage["name"]
                    if self.chance(0.7):
                        way[f"{end}_machine"] = self.dice.choice(stage["machines"])
            is_narrow = len(way) == 4 and len(source["machines"] + target["machines"]) > 2
            way["time"] = None if self.chance(0.5 if is_narrow else 0.02) else self.time()
            self.add("transfers", way, family=(0.25, self.dice.choice(self.families)))

    def waits(self) -> None:
        for stage in self.some(self.stages[:-1]):
            stage["max_wait"] = self.time() // self.dice.randint(1, 3)

    def buffers(self) -> None:
        for stage in self.some(self.stages[:-1]):
            stage["buffer"] = self.dice.choice([0, 0, 1, 1, 2])

    def breaks(self) -> None:
        period = self.dice.randint(self.longest + 2, 3 * self.longest)
        for _ in range(self.dice.randint(1, 4)):
            stage, start = self.dice.choice(self.stages), self.time(3)
            rest: Json = {"start": start, "end": start + self.dice.randint(1, self.longest)}
            if self.chance(0.7):
                rest["stage"] = stage["name"]
                if self.chance(0.5):
                    rest["machine"] = self.dice.choice(stage["machines"])
            self.add("breaks", rest, every=(0.6, period * self.dice.choice([1, 1, 2])))
        for stage in self.stages:
            if self.chance(0.35):
                stage["pause"] = False


def scaled(value: Any, dice: random.Random, factor: int, noise: int) -> Any:
    """With every time multiplied by the factor, and then raised by up to `noise`."""
    if isinstance(value, dict):
        counts = ("format", "buffer")
        return {k: v if k in counts else scaled(v, dice, factor, noise) for k, v in value.items()}
    if isinstance(value, list):
        return [scaled(item, dice, factor, noise) for item in value]
    return value * factor + dice.randint(0, noise) if type(value) is int else value


def draw(seed: int, jobs: tuple[int, int]) -> Json:
    dice, mix = random.Random(f"rules {seed}"), MIXES[seed % len(MIXES)]
    draft = Draft(dice, dice.randint(*jobs), dice.choice([3, 6, 12, 30]))
    for rule in mix:
        getattr(draft, rule)()
    factor, noise = dice.choice([1, 1, 1, 2, 5, 10]), 0
    if set(mix) <= {"releases", "transfers"} and draft.chance(0.3):
        # These nearly tie on the coarse grid of milp.
        factor, noise = 10**5, 9
    shop: Json = scaled(draft.data, dice, factor, noise)
    return shop
