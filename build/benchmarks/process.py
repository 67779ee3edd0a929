"""Running one process and taking its time and peak memory."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

_HERE = Path(__file__).parent
_PATIENCE = 300  # seconds; a window that asks a question would wait for ever
_RSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


class Run(NamedTuple):
    seconds: float  # what the process reports on a line "seconds …", or else its whole life
    megabytes: float  # 0 where the system does not tell
    output: str


def script(name: str, *arguments: object) -> list[str]:
    return [sys.executable, str(_HERE / f"{name}.py"), *map(str, arguments)]


def run(command: Sequence[str]) -> Run:
    """Each run is a new user's, with no settings and nothing to recover."""
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryFile("w+", encoding="utf-8") as log:
        environment = os.environ | {"SANTEI_HOME": home, "SANTEI_LANG": "ja", "BENCHMARK_START": repr(time.time())}
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=log, env=environment)
        watchdog = threading.Timer(_PATIENCE, process.kill)
        watchdog.daemon = True
        watchdog.start()
        megabytes = _wait(process)
        seconds = time.perf_counter() - start
        watchdog.cancel()
        log.seek(0)
        output = log.read()
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} failed with status {process.returncode}:\n{output[-2000:]}")
    return Run(float(output.split()[1]) if output.startswith("seconds ") else seconds, megabytes, output)


def _wait(process: "subprocess.Popen[bytes]") -> float:
    if sys.platform == "win32":
        process.wait()
        return 0
    _pid, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_maxrss / _RSS_PER_MB


@contextmanager
def display() -> Iterator[None]:
    """A virtual screen, where there is no real one."""
    if sys.platform != "linux" or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        yield
        return
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, encoding="utf-8") as server:
        assert server.stdout
        os.environ["DISPLAY"] = f":{server.stdout.readline().strip()}"
        try:
            yield
        finally:
            server.terminate()
