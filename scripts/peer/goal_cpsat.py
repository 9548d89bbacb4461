"""The peer under any goal, and behind a past."""

from dataclasses import dataclass

from ortools.sat.python import cp_model
from ruled import Op, Placed, RuledShop
from ruled_cpsat import Model


@dataclass(frozen=True)
class Past:
    """By operation, the machine and the start that it keeps. All else begins from `now` on."""

    kept: dict[Op, tuple[int, int]]
    now: int


class GoalModel(Model):
    """Minimises the shop's goal over the schedules that end by the horizon."""

    def __init__(self, shop: RuledShop, horizon: int, known: Placed | None = None) -> None:
        super().__init__(shop, horizon, known)
        if shop.objective != "makespan":
            self.floor = 0
            self.model.minimize(self.goal())

    def goal(self) -> cp_model.LinearExprT:
        shop, model = self.shop, self.model
        lasts = [op for op in shop.times if op not in shop.next and shop.due(op[0]) is not None]
        terms = []
        for op in lasts:
            end, due = self.ops[op].end, shop.due(op[0]) or 0
            late = max(self.hints[op].end - due, 0)
            if shop.objective == "late-jobs":
                terms.append(self.integer(1, late > 0))
                model.add(end <= due).only_enforce_if(~terms[-1])
            else:
                terms.append(self.integer(max(self.horizon - due, 0), late))
                model.add(terms[-1] >= end - due)
        if shop.objective != "max-tardiness":
            return cp_model.LinearExpr.weighted_sum(terms, [shop.weight(j) for j, _ in lasts])
        most = max([self.horizon - (shop.due(j) or 0) for j, _ in lasts] + [0])
        largest = self.integer(most, shop.value(self.known) if self.known else 0)
        for term in terms:
            model.add(largest >= term)
        return largest

    def keep(self, past: Past) -> "GoalModel":
        for op, it in self.ops.items():
            if op in past.kept:
                k, start = past.kept[op]
                self.model.add(it.on[k] == 1)
                self.model.add(it.start == start)
                continue
            self.model.add(it.begin >= past.now)
            # Nothing comes between a setup that has begun and its operation.
            for (_, i), (k, start) in past.kept.items():
                if i == op[1] and k in it.on and start >= past.now:
                    self.model.add(it.begin >= start).only_enforce_if(it.on[k])
        return self
