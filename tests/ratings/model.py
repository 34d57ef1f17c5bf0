"""The rule for which rating counts, written as plainly as can be, and apart from the product's."""

from dataclasses import dataclass, field

FACTORS = "SOD"


@dataclass
class Model:
    weights: dict
    modes: list
    round: int = 1
    after_action: list = field(default_factory=list)
    answers: dict = field(default_factory=dict)  # (expert, round, mode, factor): a value, or None for "can't judge"
    drafts: dict = field(default_factory=dict)  # the same, until they are submitted
    team: dict = field(default_factory=dict)  # (round, mode, factor): (value, settled)
    reratings: dict = field(default_factory=dict)  # (round, mode, factor): value

    def given(self, cell):
        """Each as (round, expert, value), oldest first."""
        return sorted(
            (round, expert, value)
            for (expert, round, *own), value in self.answers.items()
            if tuple(own) == cell and self.weights[expert] > 0
        )

    def stated(self, cell):
        """Each as (time, value)."""
        typed = [
            (r + (0.2 if settled else -0.3), value)
            for (r, *own), (value, settled) in self.team.items()
            if tuple(own) == cell
        ]
        return typed + [(r + 0.3, value) for (r, *own), value in self.reratings.items() if tuple(own) == cell]

    def after_action_starts(self, answers):
        return [
            r - 0.2 for r in self.after_action if any(round >= r and value is not None for round, _, value in answers)
        ]

    def rating(self, cell, until=1000):
        answers = [answer for answer in self.given(cell) if answer[0] < until]
        stated = [entry for entry in self.stated(cell) if entry[0] < until]
        start = max([0, *(time for time, _ in stated), *self.after_action_starts(answers)])
        latest = {expert: value for round, expert, value in answers if round > start}
        rated = {expert: value for expert, value in latest.items() if value is not None}
        if rated:
            return sum(self.weights[e] * value for e, value in rated.items()) / sum(self.weights[e] for e in rated)
        return max(stated)[1] if stated else None

    def end_of_before(self, cell):
        times = [r + 0.3 for r, *own in self.reratings if tuple(own) == cell] + self.after_action_starts(
            self.given(cell)
        )
        return next((time for time in sorted(times) if self.rating(cell, time) is not None), None)

    def table(self, until=1000):
        return {mode: [self.rating((mode, factor), until) for factor in FACTORS] for mode in self.modes}

    def table_before(self):
        return {m: [self.rating((m, f), self.end_of_before((m, f)) or 1000) for f in FACTORS] for m in self.modes}

    def rated_in(self, cell, round):
        return any(r == round and value is not None for r, _, value in self.given(cell))

    def type(self, cell, value):
        settled = self.rated_in(cell, self.round)
        own = self.team.get((self.round, *cell))
        if settled and own and not own[1] and self.round in self.after_action:  # its "before" moves out of the way
            self.team[self.round - 1, *cell] = own[0], self.rated_in(cell, self.round - 1)
        self.team[self.round, *cell] = value, settled

    def submit(self, expert):
        for place in [place for place in self.drafts if place[:2] == (expert, self.round)]:
            self.answers[place] = self.drafts.pop(place)

    def forget(self, key):
        """Everything about a failure mode or an expert."""
        for entries in (self.answers, self.drafts, self.team, self.reratings):
            for place in [place for place in entries if key in place]:
                del entries[place]
