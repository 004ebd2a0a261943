"""Plays an operator: runs a job through a tool change, a hold and a restart of the server, then tries refusals."""

import csv
import socket
import struct
import subprocess
import sys
import zlib
from contextlib import ExitStack
from pathlib import Path

import comparison
from server import Server, answering
from simulation import PATIENCE_S, Simulation

START = (1, 2, 5)
TOOL_CHANGE_LINE = 7
LONG_CUT_LINE = 10


def program() -> str:
    """It ends in a wave of many arcs, so that the plan is several times the feeder's buffer."""
    head = ["G21 G90 G17", "T1 M6", "S9000 M3", "G0 X0 Y0 Z1", "G1 Z-1 F600", "G0 Z5", "T2 M6", "S4500.5 M3 M8"]
    wave = [f"G{2 + arc % 2} X{104 + 4 * arc} Y0 R6" for arc in range(60)]
    return "\n".join([*head, "G1 Z-1", "G1 X100 F6000", *wave, "M9", "G0 Z5", "M30", ""])


def ends(feeder: subprocess.Popen[str], status: int, saying: str) -> None:
    _, errors = feeder.communicate(timeout=PATIENCE_S)
    assert feeder.returncode == status and saying in errors, f"the feeder ended with {feeder.returncode}: {errors}"


def start_after_a_refusal(machine: Simulation, x: float, y: float, z: float) -> None:
    machine.jog_to(x, y, z + 1)
    machine.pulse("start")
    assert machine.get("misplaced") and not machine.get("playing"), "it started 1 mm from its place"
    # A step of this size would break the jerk limit many times over.
    machine.jog_to(x + 0.002, y, z)
    machine.pulse("start")
    assert machine.get("playing")


def acknowledge(machine: Simulation, line: int) -> None:
    machine.until(f"line {line}", lambda: machine.get("event.waiting") and machine.get("event.line") == line)
    machine.pass_periods(50)
    machine.pulse("acknowledge")


def run_to_long_cut(machine: Simulation) -> None:
    machine.until("ready")
    start_after_a_refusal(machine, *START)
    acknowledge(machine, 2)
    acknowledge(machine, 3)
    machine.until("the tool change", lambda: machine.get("event.line") == TOOL_CHANGE_LINE)
    start_after_a_refusal(machine, 0, 0, 5)
    acknowledge(machine, TOOL_CHANGE_LINE)
    acknowledge(machine, TOOL_CHANGE_LINE + 1)
    machine.until("the long cut", lambda: machine.get("line") >= LONG_CUT_LINE and machine.get("feed") > 30)


def run_whole_job(machine: Simulation, server: Server, plan: str, dead_url: str) -> None:
    arguments = ["--server", dead_url, "--server", server.url, "--buffer-kib", "4", "--retry-s", "600", plan]
    feeder = machine.feed(server.reader_token, *arguments)
    run_to_long_cut(machine)

    machine.set("hold", 1)
    machine.until("held")
    ends(machine.feed(server.reader_token, *arguments), 1, "another feeder")
    feeder.terminate()
    ends(feeder, 1, "stopped")
    feeder = machine.feed(server.reader_token, *arguments)
    machine.set("override", 0.6)
    machine.set("hold", 0)
    machine.until("60 %", lambda: machine.get("override-now") == 0.6)
    machine.set("override", 1)

    server.kill()
    killed = len(machine.samples)
    machine.until("starved")
    machine.pass_periods(500)
    assert machine.get("starved") and any(sample.braking for sample in machine.samples[killed:]), "it did not brake"
    server.start()
    machine.until("the server", server.has_started)
    machine.until("done")
    ends(feeder, 0, "trying again")
    machine.pass_periods(3)


def try_refusals(machine: Simulation, server: Server, plan: str, source: Path) -> None:
    def feed(plan_id: str) -> subprocess.Popen[str]:
        return machine.feed(server.reader_token, "--server", server.url, plan_id)

    ends(machine.feed("wrong", "--server", server.url, plan), 1, "HTTP 401")
    ends(feed("0" * len(plan)), 1, "HTTP 404")
    source.write_text("G21 G90 G1 X10 F600\n")
    for period, code, saying in (("2ms", 2, "period"), ("1ms", 3, "--machine")):
        ends(feed(server.call("plan", "create", str(source), "--start=0,0,0", f"--period={period}")), 1, saying)
        assert machine.get("fault") and machine.get("fault-code") == code

    source.write_text("G21 G90\n" + "M8\nM9\n" * 500 + "G1 X10 F600\n")
    crowded = server.call("plan", "create", str(source), "--start=0,0,0", f"--machine={comparison.MACHINE}")
    ends(machine.feed(server.reader_token, "--server", server.url, "--buffer-kib=4", crowded), 1, "larger --buffer-kib")
    ends(feed(plan), 1, "has not ended")
    machine.pulse("abort")

    feeder = feed(plan)
    run_to_long_cut(machine)
    machine.pulse("abort")
    ends(feeder, 1, "aborted")
    machine.pass_periods(3)
    assert not machine.get("fault") and not machine.get("done")

    feeder = feed(plan)
    run_to_long_cut(machine)
    machine.jog_to(0, 0, 0)
    ends(feeder, 1, "enable fell")
    assert machine.get("fault-code") == 4
    comparison.highest_use(machine.samples)


def try_bad_answers(machine: Simulation, folder: Path) -> None:
    token_file = folder / "token"
    token_file.write_text("secret\n")
    token_file.chmod(0o644)
    frame = struct.pack("<4sHHI28x", b"EVSG", 1, 0, 44)
    version_1 = frame + struct.pack("<I", zlib.crc32(frame))
    for body, saying in ((version_1, "create it again"), (frame, "cut short"), (frame + bytes(4), "damaged")):
        with answering(body, "secret") as url:
            ends(machine.feed("", "--server", url, f"--token-file={token_file}", "--retry-s=0", "abc"), 1, saying)
    assert not machine.get("buffering") and not machine.get("ready")


def main(folder: Path) -> None:
    source = folder / "job.nc"
    source.write_text(program())
    server = Server(folder)
    machine = Simulation(folder)
    with ExitStack() as stack:
        # A replica that is down: the port is ours, and does not listen.
        dead = stack.enter_context(socket.socket())
        dead.bind(("127.0.0.1", 0))
        server.start()
        stack.callback(server.kill)
        server.await_start()
        start = ",".join(map(str, START))
        plan = server.call("plan", "create", str(source), f"--machine={comparison.MACHINE}", f"--start={start}")
        points = list(csv.DictReader(server.call("points", "--plan", plan).splitlines()))
        events = list(csv.DictReader(server.call("events", "--plan", plan).splitlines()))

        stack.callback(machine.close)
        machine.open()
        run_whole_job(machine, server, plan, f"http://127.0.0.1:{dead.getsockname()[1]}")
        samples = machine.samples
        comparison.check_events(samples, events)
        print(
            f"LinuxCNC played {len(points)} ticks and {len(events)} events in {len(samples)} periods,",
            f"within {comparison.farthest_from_path(samples, points):.5f} mm of the path",
            f"and {comparison.highest_use(samples):.4f} of the limits.",
        )
        try_refusals(machine, server, plan, source)
        try_bad_answers(machine, folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
