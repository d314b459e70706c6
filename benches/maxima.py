"""A dialogue with Maxima, with a limit on the time for each answer."""

import contextlib
import os
import queue
import re
import signal
import subprocess
import threading
import time
from typing import IO

# Parameters are positive, which spares Maxima most of its questions; any other question ends the attempt.
SETUP = """\
:lisp (progn (defun retrieve (question flag) (merror "a question")) nil)
display2d: false$ linel: 1000000$ assume_pos: true$ nolabels: true$
"""
QUESTION = """\
block([r: errcatch({})], ?terpri(), ?princ(sconcat("<answer>", if r = [] then "" else r[1], "</answer>")),
    ?terpri(), ?finish\\-output())$
"""
ANSWER = re.compile(r"<answer>(.*)</answer>")
START_UP_SECONDS = 60


class Maxima:
    def __init__(self, program: str) -> None:
        self._program = program
        self._process: subprocess.Popen[str] | None = None
        self._answers: queue.Queue[str | None] = queue.Queue()

    def seconds(self, call: str, limit: float) -> float | None:
        """The time to an answer that holds no integral, if there is one. It includes a round trip to the console."""
        if self._process is None:
            self._start()
        began = time.perf_counter()
        answer = self._ask(call, limit)
        return time.perf_counter() - began if answer and "integrate(" not in answer else None

    def close(self) -> None:
        if self._process is not None:
            # `maxima` is a script, which may have started Lisp as a child.
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            self._process = None

    def _start(self) -> None:
        self._answers = queue.Queue()
        self._process = subprocess.Popen(
            [self._program, "--very-quiet"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            errors="replace",
            start_new_session=True,
        )
        threading.Thread(target=_listen, args=(self._process.stdout, self._answers), daemon=True).start()
        if not self._ask("integrate(x*sin(x),x)", START_UP_SECONDS, SETUP):
            raise OSError(f"{self._program} does not answer")

    def _ask(self, call: str, limit: float, before: str = "") -> str | None:
        assert self._process is not None and self._process.stdin is not None
        try:
            self._process.stdin.write(before + QUESTION.format(call))
            self._process.stdin.flush()
            answer = self._answers.get(timeout=limit)
        except (queue.Empty, BrokenPipeError):
            answer = None
        if answer is None:
            self.close()
        return answer


def _listen(output: IO[str], answers: queue.Queue[str | None]) -> None:
    for line in output:
        if found := ANSWER.match(line):
            answers.put(found[1])
    answers.put(None)
