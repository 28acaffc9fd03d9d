"""Runs a user's policy file for milkrun, speaking the protocol of docs/reference/protocol.md."""

import faulthandler
import importlib.util
import inspect
import json
import os
import select
import signal
import sys
import traceback

from milkrun import Record, decode, encode

HOOKS = ["refuses", "train", "retrain", "create", "sheets", "notes"]
RANDOM_BLOCK = 256

# The protocol moves to private descriptors, so that nothing a policy or its libraries print can mix with it.
requests, replies = os.fdopen(os.dup(0), encoding="utf-8"), os.fdopen(os.dup(1), "w", encoding="utf-8")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
sys.stdout = sys.stderr

path = os.path.abspath(sys.argv[1])
module = scenario = None
deciders = []


class Options(dict):
    def __getattr__(self, name):
        if name in self:
            return self[name]
        raise AttributeError(f"there is no option {name}")


def end_with_milkrun():
    """A second process ends this one's group once milkrun has gone. A thread could be kept from running by a hang."""
    if not hasattr(os, "fork") or os.getpgrp() == os.getpgid(os.getppid()) or os.fork():
        return
    replies.close()
    watch = select.poll()
    watch.register(requests, select.POLLHUP)
    watch.poll()
    os.killpg(0, signal.SIGKILL)


def send(line):
    replies.write(line + "\n")
    replies.flush()


def serve():
    """Answers calls until milkrun answers a question of ours, and returns that answer."""
    for line in requests:
        message = decode(line)
        if not hasattr(message, "call"):
            return message.value
        try:
            reply = encode({"value": answer(message)})
        except BaseException as error:
            reply = encode(failure(error))
        send(reply)
    os._exit(0)


def ask(question, **fields):
    send(encode({"ask": question, **fields}))
    return serve()


def failure(error):
    """The error, at the innermost line of the user's own files."""
    frames = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        frames.append((error.filename or path, error.lineno))
    folder = os.path.dirname(path) + os.sep
    own = [(file, line) for file, line in frames if file.startswith(folder) and "-packages" not in file[len(folder) :]]
    own = [(file, line) for file, line in own if file == path or os.path.dirname(file) != os.path.dirname(__file__)]
    file, line = own[-1] if own else (path, None)
    return {"error": f"{type(error).__name__}: {getattr(error, 'msg', None) or error}", "file": file, "line": line}


def describe():
    global module
    sys.path.insert(0, os.path.dirname(path))
    spec = importlib.util.spec_from_file_location("milkrun_policy", path)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    kinds = {"name": str, "description": str, "options": dict}
    given = {key: getattr(module, key) for key, kind in kinds.items() if isinstance(getattr(module, key, None), kind)}
    return {"protocol": 1, "hooks": [hook for hook in HOOKS if callable(getattr(module, hook, None))], **given}


def with_distances(given):
    rows = {}

    def distance(origin, destination):
        if origin not in rows:
            rows[origin] = ask("distances", place=origin)
        return rows[origin][destination]

    given.distance = distance
    return given


def number_of(decider):
    decide = getattr(decider, "decide", decider)
    if not callable(decide):
        raise TypeError("create must return a function that takes the state, or an object with a method decide")
    deciders.append(decide)
    return len(deciders) - 1


def trial(decider, replication=0, days=None, warmup=None):
    number = number_of(decider)
    try:
        return ask("trial", decider=number, replication=replication, days=days, warmup=warmup)
    finally:
        deciders[number] = None


def random(purpose):
    stream = ask("random", purpose=purpose)

    def draws():
        while True:
            yield from ask("draws", stream=stream, count=RANDOM_BLOCK)

    return draws().__next__


def call_hook(message):
    """A hook gets the scenario and the options, and then whatever else it asks for by name."""
    hook = getattr(module, message.call)
    trained = None if message.trained is None else json.loads(message.trained)
    context = Record(scenario=scenario, options=Options(vars(message.options)), trained=trained, trial=trial, random=random)
    context.trips = lambda deliveries: ask("trips", deliveries=deliveries)
    offered = {**vars(context), "context": context}
    names = [name for name, given in inspect.signature(hook).parameters.items() if "VAR" not in given.kind.name]
    if names == ["context"]:
        return hook(context)
    return hook(*[scenario, context.options][: len(names)], **{name: offered[name] for name in names[2:] if name in offered})


def answer(message):
    global scenario
    if message.call == "decide":
        return deciders[message.decider](message.state)
    if message.call == "describe":
        return describe()
    if message.call == "scenario":
        scenario = with_distances(message.scenario)
        return None
    deciders.clear()
    result = call_hook(message)
    if message.call == "create":
        return number_of(result)
    return encode(result, allow_nan=True) if message.call in ("train", "retrain") else result


end_with_milkrun()
# A crash, or milkrun's signal to a policy that hangs, writes the stack where milkrun reads the line from it.
faulthandler.enable(replies, all_threads=False)
if hasattr(signal, "SIGUSR1"):
    faulthandler.register(signal.SIGUSR1, replies, all_threads=False)
serve()
