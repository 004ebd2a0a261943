"""A HAL session without hardware, and the feeders that run in it."""

import os
import pwd
import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import hal

PATIENCE_S = 90
HAL_KEY = 0x48414C32


class Sample(NamedTuple):
    """One period's pins."""

    x: float
    y: float
    z: float
    enable: float
    playing: float
    braking: float
    held: float
    tick: float
    line: float
    new: float
    waiting: float
    event_line: float
    event_tick: float
    m0: float
    m1: float
    s: float
    t: float


def hal_is_in_use() -> bool:
    columns, *rows = (line.split() for line in Path("/proc/sysvipc/shm").read_text().splitlines())
    return any(row[0] == str(HAL_KEY) and row[columns.index("nattch")] != "0" for row in rows)


class Simulation:
    def __init__(self, folder: Path) -> None:
        self.samples: list[Sample] = []
        self._folder = folder
        self._feeders: list[subprocess.Popen[str]] = []
        # LinuxCNC does not run as root.
        self._user = pwd.getpwnam("nobody") if os.geteuid() == 0 else None
        self._home = folder / "home"
        self._home.mkdir()
        shutil.copy(Path(__file__).with_name("machine.hal"), self._home)
        if self._user is not None:
            shutil.chown(self._home, self._user.pw_uid)

    def open(self) -> None:
        self._halcmd("-f", "machine.hal")
        self._component = hal.component("evenfeed-test")
        self._stream = hal.stream(self._component, hal.sampler_base, "fffbbbbfsbbsfssff")
        self._component.ready()

    def close(self) -> None:
        for feeder in self._feeders:
            feeder.terminate()
            feeder.wait()
        if hasattr(self, "_stream"):
            del self._stream
            self._component.exit()
        self._halcmd("stop")
        self._halcmd("unloadrt", "all")
        # The last to leave removes HAL's memory, but two that leave at once may both fail to.
        deadline = time.monotonic() + PATIENCE_S
        while hal_is_in_use() and time.monotonic() < deadline:
            time.sleep(0.01)
        self._halcmd("list", "funct")

    def feed(self, token: str, *arguments: str) -> subprocess.Popen[str]:
        self._feeders.append(self._spawn([str(self._folder / "evenfeed-feeder"), *arguments], subprocess.PIPE, token))
        return self._feeders[-1]

    def get(self, pin: str) -> float:
        return hal.get_value(f"evenfeed.{pin}")

    def set(self, pin: str, value: float) -> None:
        hal.set_p(f"evenfeed.{pin}", str(value))

    def pulse(self, pin: str) -> None:
        for value in (1, 0):
            self.set(pin, value)
            self.pass_periods(3)

    def jog_to(self, *place: float) -> None:
        """Takes the axes from the component, moves them, and gives them back."""
        hal.set_p("jogging.in", "1")
        for axis, value in zip("xyz", place):
            hal.set_p(f"{axis}.in0", f"{value:.12f}")
        self.pass_periods(3)
        hal.set_p("jogging.in", "0")
        self.pass_periods(3)

    def pass_periods(self, count: int) -> None:
        """Counts periods, not seconds: the thread has no priority, and may be late."""
        self._collect()
        end = len(self.samples) + count
        self.until("the servo thread", lambda: len(self.samples) >= end)

    def until(self, what: str, holds: Callable[[], object] | None = None) -> None:
        """Waits for a condition, or else for the pin of that name."""
        deadline = time.monotonic() + PATIENCE_S
        while not (holds() if holds else self.get(what)):
            assert time.monotonic() < deadline, f"waited in vain for {what}; the last sample is {self.samples[-1:]}"
            time.sleep(0.002)
            self._collect()

    def _collect(self) -> None:
        while (values := self._stream.read()) is not None:
            self.samples.append(Sample(*values))
        assert self._stream.num_overruns == 0, "samples were lost"

    def _halcmd(self, *arguments: str) -> None:
        assert self._spawn(["halcmd", *arguments]).wait(PATIENCE_S) == 0, f"halcmd {arguments} failed"

    def _spawn(self, command: list[str], errors: int | None = None, token: str = "") -> subprocess.Popen[str]:
        environment = {
            "PATH": "/usr/bin:/bin",
            "HOME": str(self._home),
            "HAL_RTMOD_DIR": "/usr/lib/linuxcnc/modules",
            "EVENFEED_TOKEN": token,
        }
        if self._user is not None:
            command = [
                "setpriv",
                f"--reuid={self._user.pw_uid}",
                f"--regid={self._user.pw_gid}",
                "--clear-groups",
                *command,
            ]
        return subprocess.Popen(command, cwd=self._home, env=environment, stderr=errors, text=True)
