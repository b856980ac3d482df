"""A long run of trials, from the command line."""

import argparse
import gc
import signal
import time
from collections import Counter, defaultdict
from itertools import count

from tests.meaning.families import FAMILIES
from tests.meaning.trial import CHECKED, Trial

_FUNCTIONS_PER_TALLY = 5_000
_WRONG = "functions", "WRONG"
_WORTH_A_LOOK = ("WRONG", "refused", "with an `invert` of their own", "limit, though proved")


class Campaign:
    def __init__(self, families):
        self._tallies = {family: Counter() for family in families}
        self._seconds = {family: Counter() for family in families}
        self._seeds = defaultdict(list)
        self._stopping = False

    def total(self, row):
        return sum(tally[row] for tally in self._tallies.values())

    def stop(self, *_):
        """Only sets a flag: an exception here could land in the product, and be taken for its fault."""
        self._stopping = True

    def run(self, functions, first_seed):
        tallies_shown = 0
        for seed in count(first_seed):
            for family in self._tallies:
                done = self.total(CHECKED) + self.total(_WRONG)
                if self._stopping or done >= functions:
                    self._show(seed)
                    return
                if done // _FUNCTIONS_PER_TALLY > tallies_shown:
                    tallies_shown += 1
                    self._show(seed)
                self._try(family, seed)

    def _try(self, family, seed):
        start, tally = time.perf_counter(), Counter()

        def attempt(check, *arguments, **options):
            try:
                return check(*arguments, **options)
            except AssertionError as wrong:
                tally[_WRONG] += 1
                print(f"WRONG: seed {seed}, family {family}: {wrong}", flush=True)
                return None

        if trial := attempt(Trial, seed, family=family):
            for name in trial.subjects:
                attempt(trial.check_function, name)
            attempt(trial.check_helpers)
            tally += trial.tally
            self._seconds[family] += trial.seconds
        self._tallies[family] += tally
        self._seconds[family]["in all"] += time.perf_counter() - start
        for row in tally:
            if row[1] in _WORTH_A_LOOK and len(self._seeds[row, family]) < 5:
                self._seeds[row, family].append(seed)

    def _show(self, seed):
        def line(label, cells):
            print(f"{label:56}" + "".join(f"{cell:>10}" for cell in cells))

        tallies = self._tallies
        line(f"\nup to seed {seed}".ljust(57), [*tallies, "all"])
        for row in sorted({_WRONG}.union(*tallies.values())):
            line(
                f"{row[0]:14}{row[1]}",
                [f"{each:,}" for each in (*(t[row] for t in tallies.values()), self.total(row))],
            )
        times = [*self._seconds.values(), sum(self._seconds.values(), Counter())]
        counts = [*(tally[CHECKED] for tally in tallies.values()), self.total(CHECKED)]
        for stage, _ in times[-1].most_common():
            costs = [1000 * each[stage] / max(done, 1) for each, done in zip(times, counts, strict=True)]
            line(f"{'ms a function':14}{stage}", [f"{cost:.0f}" for cost in costs])
        for (row, family), seeds in sorted(self._seeds.items()):
            print(f"first seeds of {family} for {row[0]} {row[1]}: {seeds}")
        print(flush=True)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.meaning.trial")
    parser.add_argument("count", type=int, help="how many functions to check")
    parser.add_argument("first_seed", type=int, nargs="?", default=0)
    parser.add_argument("--family", choices=FAMILIES, help="all in turn, by default")
    arguments = parser.parse_args()
    campaign = Campaign([arguments.family] if arguments.family else FAMILIES)
    signal.signal(signal.SIGTERM, campaign.stop)
    # Young garbage is mostly freed by its reference counts, so frequent collections only cost time.
    gc.set_threshold(100_000)
    campaign.run(arguments.count, arguments.first_seed)
    return bool(campaign.total(_WRONG))
