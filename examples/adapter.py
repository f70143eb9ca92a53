#!/usr/bin/env python3
"""An upper tester to copy. It drives a client that has a line-based console:

    mcvet run --role client --target 127.0.0.1:5062 --upper-tester "examples/adapter.py ./my-client --console"

Change the three tables to fit your client. docs/testing-a-client.md describes the JSON lines.
"""
import json
import subprocess
import sys
import threading

USER = "alice"
# What to type for an action, or for a call of one kind. The braces name the action's fields.
COMMANDS = {
    "call user": "dial {to}",
    "call group": "join {to}",
    "answer": "accept",
    "hang-up": "hangup",
    "reset": "reset",
}
# A line that begins like this is that indication.
NOTICES = {"Connected": "call-established", "Incoming": "incoming-call", "Ended": "call-ended"}
# The options that those commands stand for. Any other that is set makes the action unsupported.
USUAL = {"priority": "normal"}

lock = threading.Lock()


def say(message):
    with lock:
        print(json.dumps(message), flush=True)


def watch(client):
    for line in client.stdout:
        for start, indication in NOTICES.items():
            if line.startswith(start):
                say({"type": "shown", "user": USER, "indication": indication})


def act(client, action):
    name = " ".join(action.pop(key) for key in ("action", "kind", "request") if key in action)
    command = COMMANDS.get(name)
    if command is None:
        return {"type": "unsupported", "reason": name}
    for key, value in action.items():
        is_set = value is not None and value is not False and value != USUAL.get(key)  # 0 is a value.
        if is_set and "{" + key + "}" not in command:
            return {"type": "unsupported", "reason": f"{name} with {key}"}
    print(command.format(**action), file=client.stdin, flush=True)
    return {"type": "done"}


def main():
    with subprocess.Popen(sys.argv[1:], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as client:
        try:
            client.stdout.readline()  # Its banner: by now it listens.
            threading.Thread(target=watch, args=[client], daemon=True).start()
            for request in map(json.loads, sys.stdin):
                if client.poll() is not None:
                    reply = {"type": "error", "reason": "the client has ended"}
                elif request["type"] == "hello":
                    reply = {"type": "hello", "version": 1, "users": [USER], "indications": list(NOTICES.values())}
                elif request["type"] == "act":
                    reply = act(client, request["do"])
                else:
                    reply = {"type": "unsupported"}
                say({"id": request["id"], **reply})
        finally:
            client.terminate()


main()
