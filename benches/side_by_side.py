#!/usr/bin/env python3
"""Measures mcvet beside SIPp and tshark. Needs Linux, both tools and a release build. All traffic is on loopback."""

import argparse
import contextlib
import json
import os
import re
import socket
import statistics
import struct
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

ROOT = Path(__file__).resolve().parent.parent
MIB = 1 << 20
SAMPLES = ["private-call", "emergency-alert", "refused-call"]


@dataclass
class Usage:
    status: int
    output: str
    wall: float
    cpu: float
    peak_mib: float
    sizes: list[float]


@contextlib.contextmanager
def watching(pid: int) -> Iterator[list[float]]:
    """Gives a list that gets the resident size of a process in MiB, once a second."""
    sizes: list[float] = []
    ended = threading.Event()

    def watch() -> None:
        while not ended.wait(1):
            with contextlib.suppress(OSError):
                sizes.append(int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / MIB)

    threading.Thread(target=watch, daemon=True).start()
    yield sizes
    ended.set()


def measure(command: list[object]) -> Usage:
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        child = subprocess.Popen(list(map(str, command)), stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL)
        with watching(child.pid) as sizes:
            _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - started
        output.seek(0)
        text = output.read().decode(errors="replace")
    return Usage(os.waitstatus_to_exitcode(status), text, wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, sizes)


def scaled(amount: int) -> int:
    return max(1, round(amount * ARGS.scale))


def free_port() -> int:
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextlib.contextmanager
def listening(command: Callable[[int], list[object]]) -> Iterator[tuple[str, int]]:
    """Starts a peer on a free port, and gives its address and process ID."""
    port = free_port()
    peer = subprocess.Popen(list(map(str, command(port))), stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
    try:
        while f":{port:04X} " not in Path("/proc/net/udp").read_text():
            if peer.poll() is not None:
                raise SystemExit(f"{command(port)[0]} did not start")
            time.sleep(0.02)
        yield f"127.0.0.1:{port}", peer.pid
    finally:
        peer.kill()
        peer.wait()


def sipp(scenario: str, port: int) -> list[object]:
    place = ["-i", "127.0.0.1", "-ci", "127.0.0.1", "-p", port, "-nostdin", "-buff_size", 4 * MIB]
    return ["sipp", "-sf", ARGS.scenarios / f"private-call-{scenario}.xml", *place]


def sipp_calls(target: str, rate: int, calls: int) -> Usage:
    limits = ["-r", rate, "-m", calls, "-l", calls, "-timeout", f"{calls // rate + 30}s", "-timeout_error"]
    usage = measure([*sipp("uac", free_port()), *limits, target])
    if not completed_by_sipp(usage):
        raise SystemExit(f"SIPp completed no call, so there is nothing to measure (exit {usage.status})")
    return usage


def completed_by_sipp(usage: Usage) -> int:
    counts = re.findall(r"Successful call\s*\|\s*\d+\s*\|\s*(\d+)", usage.output)
    return int(counts[-1]) if counts else 0


def load(target: str, *flags: object, flow: str = "private-call") -> tuple[Usage, dict]:
    usage = measure([ARGS.mcvet, "load", "--flow", flow, "--target", f"udp://{target}", "--format", "json", *flags])
    results = json.loads(usage.output)
    if not results["load"]["completed"]:
        raise SystemExit(f"mcvet completed no call, so there is nothing to measure: {results['load']['failures']}")
    return usage, results


def outcome(results: dict) -> str:
    return f"{results['load']['completed']} completed, {results['load']['failed']} failed, verdict {results['verdict']}"


def drift(sizes: list[float]) -> str:
    return ", ".join(f"{sizes[(len(sizes) - 2) * quarter // 4]:.0f}" for quarter in range(1, 5)) + " MiB at each quarter"


def cpu_per_call() -> None:
    rate, calls, costs = scaled(10_000), scaled(50_000), []
    for _ in range(ARGS.rounds):
        with listening(lambda port: sipp("uas", port)) as (target, _pid):
            theirs = sipp_calls(target, rate, calls)
        with listening(lambda port: sipp("uas", port)) as (target, _pid):
            ours, results = load(target, "--rate", rate, "--calls", calls)
        costs.append((theirs.cpu / calls * 1e6, ours.cpu / calls * 1e6))
        print(f"  SIPp {costs[-1][0]:.1f} µs (exit {theirs.status}), mcvet {costs[-1][1]:.1f} µs ({outcome(results)})")
    sipp_cost, cost = (statistics.median(column) for column in zip(*costs))
    print(f"CPU per call: SIPp {sipp_cost:.1f} µs, mcvet {cost:.1f} µs, ratio {cost / sipp_cost:.2f}")


def packets(name: str) -> list[bytes]:
    """The packets of a little-endian pcapng file."""
    data, found = (ROOT / "captures" / f"{name}.pcapng").read_bytes(), []
    while data:
        kind, length = struct.unpack_from("<II", data)
        if kind == 6:
            found.append(data[28 : 28 + struct.unpack_from("<I", data, 20)[0]])
        data = data[length:]
    return found


def write_capture(path: Path, messages: int) -> None:
    """Repeats the sample calls, 20 at a time, with new users and identifiers of the same length."""
    samples = [packets(name) for name in SAMPLES]
    link_type = struct.unpack_from("<H", first := (ROOT / "captures" / f"{SAMPLES[0]}.pcapng").read_bytes(), first[4] + 8)[0]
    varying = re.compile(rb"(?<![0-9a-f])(?:[0-9a-f]{12})(?![0-9a-f])|(?<=z9hG4bK)[0-9a-f]{12}|alice|erin")
    pieces = [[(varying.split(packet), varying.findall(packet)) for packet in sample] for sample in samples]

    def call(number: int) -> list[bytes]:
        def fresh(old: bytes) -> bytes:
            return b"%012x" % (int(old, 16) ^ number << 16) if len(old) == 12 else b"%0*d" % (len(old), number % 9999)

        sample = pieces[number % len(pieces)]
        return [b"".join(a + fresh(b) for a, b in zip(texts, olds)) + texts[-1] for texts, olds in sample]

    with path.open("wb") as out:
        out.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 1 << 18, link_type))
        written = number = 0
        while written < messages:
            calls, number = [call(number + one) for one in range(20)], number + 20
            for packet in (one[at] for at in range(max(map(len, calls))) for one in calls if at < len(one)):
                micros = written * 200
                out.write(struct.pack("<IIII", 1_700_000_000 + micros // 10**6, micros % 10**6, len(packet), len(packet)))
                out.write(packet)
                written += 1


def check() -> None:
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / "calls.pcap"
        for messages in (scaled(100_000), scaled(1_000_000)):
            write_capture(path, messages)
            # Writing the file out would otherwise take a core from whichever runs first.
            os.sync()
            runs, peers = [], []
            for _ in range(ARGS.rounds):
                runs.append(measure([ARGS.mcvet, "check", path, "--format", "json"]))
                if messages == scaled(100_000):
                    peers.append(measure(["tshark", "-n", "-q", "-z", "sip,stat", "-r", path]))
            wall, results = statistics.median(run.wall for run in runs), json.loads(runs[0].output)
            print(
                f"check, {results['sip_messages']} messages, {path.stat().st_size / 1e6:.0f} MB: {wall:.2f} s, "
                f"{runs[0].cpu:.2f} s of CPU, {runs[0].peak_mib:.0f} MiB, verdict {results['verdict']}"
            )
            if peers:
                theirs = statistics.median(run.wall for run in peers)
                print(f"  tshark: {theirs:.2f} s, {peers[0].peak_mib:.0f} MiB, {theirs / wall:.1f} times as long")


def held() -> None:
    # The calls take 20 s to start, so all are open at once.
    calls, hold = scaled(100_000), f"{scaled(22_000)}ms"
    with listening(lambda port: sipp("uas", port)) as (target, _pid):
        usage, results = load(target, "--rate", 5000, "--calls", calls, "--hold", hold)
    print(f"{calls} calls held open: {usage.peak_mib:.0f} MiB, {outcome(results)}")


def served(*flags: object) -> contextlib.AbstractContextManager[tuple[str, int]]:
    return listening(lambda port: [ARGS.mcvet, "serve", "--role", "server", "--listen", f"127.0.0.1:{port}", *flags])


def soak() -> None:
    seconds = max(3, scaled(ARGS.soak))
    with served() as (target, pid), watching(pid) as sizes:
        usage, results = load(target, "--rate", scaled(500), "--duration", f"{seconds}s")
    print(f"{seconds} s of short calls: {outcome(results)}; load {drift(usage.sizes)}; serve {drift(sizes)}")


def serve() -> None:
    for rate, seconds in ((scaled(5000), 6), (scaled(2000), 10)):
        with served() as (target, pid):
            usage = sipp_calls(target, rate, rate * seconds)
            cpu = sum(map(int, Path(f"/proc/{pid}/stat").read_text().split()[13:15])) / os.sysconf("SC_CLK_TCK")
        done = completed_by_sipp(usage)
        print(
            f"serve, {rate * seconds} calls from SIPp at {rate}/s: {rate * seconds - done} lost, "
            f"{usage.wall:.1f} s, {cpu / done * 1e6:.0f} µs a call"
        )
    others = scaled(1000)
    members = ["--users", others + 1, "--group-size", others + 1]
    with served(*members) as (target, _pid):
        _, results = load(target, "--rate", 1, "--calls", 3, *members, flow="alert")
    print(f"alerts to {others} members: {outcome(results)}; the last is reached after {results['load']['reach']['max_us'] / 1000:.0f} ms")


WORKS = {work.__name__: work for work in (cpu_per_call, check, held, serve, soak)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("works", nargs="*", metavar="WORK", help=f"some of {', '.join(WORKS)}; by default all")
    parser.add_argument(
        "--scenarios", type=Path, default=ROOT / "benches/sipp", help="holds SIPp's private-call-uac.xml and -uas.xml"
    )
    parser.add_argument("--mcvet", default=ROOT / "target/release/mcvet", help="the program to measure")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the size of every work, to try the script out")
    parser.add_argument("--rounds", type=int, default=3, help="how many runs a median is taken of")
    parser.add_argument("--soak", type=int, default=300, metavar="SECONDS")
    ARGS = parser.parse_args()
    for unknown in set(ARGS.works) - set(WORKS):
        parser.error(f"there is no work named {unknown}")
    for name in ARGS.works or WORKS:
        WORKS[name]()
