"""Learns when to refill, by the cross-entropy method, from the environment's rewards alone. Run: python3 examples/learn.py"""

import os
import random
import statistics
import sys

sys.path.insert(0, os.path.join(os.path.dirname(os.path.abspath(__file__)), "..", "python"))
import milkrun  # noqa: E402

ROUNDS, CANDIDATES, ELITE = 8, 16, 4


def cost_of(env, levels, seed):
    """The daily cost of an (s, c, S) rule, with each level in days of mean demand."""
    due, along, up_to = levels
    means = [item.mean_demand for item in env.scenario.items]
    state, _ = env.reset(seed=seed)
    total, over = 0, False
    while not over:
        cover = [stock / mean for stock, mean in zip(state.stock, means)]
        least = max(due, along) if min(cover) < due else due
        wanted = [round(mean * (up_to - days)) if days < least else 0 for mean, days in zip(means, cover)]
        state, reward, _, over, _ = env.step([max(0, min(each)) for each in zip(wanted, state.room)])
        total -= reward
    return total / env.scenario.days


def tested(env, levels):
    """On seeds that the learning never meets."""
    return statistics.mean(cost_of(env, levels, seed) for seed in range(1000, 1010))


with milkrun.Env("zhao-2014", days=60) as env:
    rng = random.Random(1)
    centre, spread = [2.0, 2.0, 5.0], [1.0, 1.0, 2.0]
    before = tested(env, centre)
    for seed in range(ROUNDS):
        drawn = [[rng.gauss(*each) for each in zip(centre, spread)] for _ in range(CANDIDATES)]
        best = sorted(drawn, key=lambda levels: cost_of(env, levels, seed))[:ELITE]
        centre = [statistics.mean(values) for values in zip(*best)]
        spread = [statistics.pstdev(values) + 0.1 for values in zip(*best)]
    print(f"Before: {before:.1f} a day. After: {tested(env, centre):.1f}, with levels of", *(f"{days:.1f}" for days in centre), "days.")
