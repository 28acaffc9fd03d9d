"""milkrun's simulator a step at a time, with the method signatures of Gymnasium. It needs only Node.js.

    with milkrun.Env("zhao-2014") as env:
        state, info = env.reset(seed=1)
        state, reward, terminated, truncated, info = env.step(state.room)
"""

import json
import os
import shutil
import subprocess
from types import SimpleNamespace


class Record(SimpleNamespace):
    """Fields to be read as `record.name` or `record["name"]`. It is no dict, since a scenario has a field `items`."""

    def __getitem__(self, name):
        return self.__dict__[name]


class MilkrunError(Exception):
    """Bad input or an impossible decision. The message says what to mend."""


def _plain(value):
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, SimpleNamespace):
        return vars(value)
    if hasattr(value, "__iter__"):
        return list(value)
    raise TypeError(f"a {type(value).__name__} is no plain data. Use numbers, text, lists, dicts and arrays.")


def encode(value, allow_nan=False):
    return json.dumps(value, default=_plain, allow_nan=allow_nan, separators=(",", ":"))


def decode(text):
    return json.loads(text, object_hook=lambda fields: Record(**fields))


def _command():
    """The milkrun that this file came with, or else the one on the path."""
    own = os.path.join(os.path.dirname(os.path.abspath(__file__)), "..", "dist", "src", "cli", "bin.js")
    found = shutil.which("node" if os.path.exists(own) else "milkrun")
    if not found:
        raise MilkrunError("milkrun is not found. Install it with Node.js, or give Env its command.")
    return [found, own] if os.path.exists(own) else [found]


class Env:
    """One scenario. Keywords change its keys, as --set does: Env("zhao-2014", days=30, **{"fleet.capacity": 40})."""

    def __init__(self, scenario, command=None, **settings):
        words = [*(command or _command()), "environment", os.fspath(scenario)]
        words += [f"--set={key}={encode(value)}" for key, value in settings.items()]
        self._process = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")
        try:
            self.scenario = self._answer()
        except MilkrunError:
            self.close()
            raise
        self._seed, self._episode = self.scenario.seed, -1

    def reset(self, *, seed=None, options=None):
        """Starts an episode. With a seed it meets the demand of `simulate --seed`; without, that of the next replication."""
        self._seed, self._episode = (self._seed, self._episode + 1) if seed is None else (seed, 0)
        state = self._ask({"call": "reset", "seed": self._seed, "replication": self._episode})
        return state, {"seed": self._seed, "replication": self._episode}

    def step(self, action):
        """The action is a decision, or a quantity for each item. The reward is the day's total cost, negated."""
        if not isinstance(action, dict):
            if len(action) != len(self.scenario.items):
                raise MilkrunError(f"The action has {len(action)} quantities. Give {len(self.scenario.items)}, one an item.")
            action = {"deliveries": [{"item": i, "quantity": quantity} for i, quantity in enumerate(action)]}
        step = self._ask({"call": "step", "decision": action})
        # No state ends the problem; the run only reaches its last day.
        return step.state, -step.cost.total, False, step.done, {"cost": step.cost}

    def close(self):
        self._process.stdin.close()
        self._process.stdout.close()
        self._process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def _ask(self, request):
        self._process.stdin.write(encode(request) + "\n")
        self._process.stdin.flush()
        return self._answer()

    def _answer(self):
        line = self._process.stdout.readline()
        reply = decode(line) if line else Record(error="milkrun has ended; its message is on standard error.")
        if hasattr(reply, "error"):
            raise MilkrunError(reply.error)
        return reply.value
