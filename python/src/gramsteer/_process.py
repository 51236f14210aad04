"""The one Java process of this Python process.

Threads of its own read the replies, and write any request that the system might not write in one piece. Callers wait
on queues, so Ctrl-C can never cut a message in two, and many can be served at once.
Java ends when its standard input does, which the system sees to however Python ends.
"""

from __future__ import annotations

import atexit
import contextlib
import itertools
import os
import select
import subprocess
import sys
import threading
import time
from collections import deque
from queue import Empty, SimpleQueue
from typing import IO, Any, Callable, Optional, cast

from . import _java, _wire
from ._errors import BadInput, JavaError
from ._wire import Message

# How long a cancelled call, or Java as a whole, may take to stop before it is killed.
SECONDS_TO_STOP = 3
# On Windows a wait without a time limit does not notice Ctrl-C.
SECONDS_BETWEEN_WAKES = 0.2
LINES_OF_STDERR_KEPT = 12
# POSIX writes so many bytes to a pipe whole or not at all.
ATOMIC_WRITE: int = getattr(select, "PIPE_BUF", 0)

Listener = Callable[[str, str], None]


class JavaProcess:
    def __init__(self, command: list[str]) -> None:
        self._java = command[0]
        self._ids = itertools.count()
        self._outbox: SimpleQueue[Optional[bytes]] = SimpleQueue()
        self._writing = threading.Lock()
        self._released: deque[int] = deque()
        self._inboxes: dict[int, SimpleQueue[Optional[Message]]] = {}
        self._stderr: deque[str] = deque(maxlen=LINES_OF_STDERR_KEPT)
        self._vocabulary: dict[str, Any] = {}
        self._started = threading.Event()
        self._ended = False
        try:
            # Unbuffered pipes have no locks, so a forked child can close them. In a session of its own, Java does not
            # get the Ctrl-C of a terminal or a notebook.
            self._popen = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                bufsize=0,
                env=_java.environment(),
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise _java.failure_to_start(self._java, str(error)) from None
        self._pipes = cast("list[IO[bytes]]", [self._popen.stdin, self._popen.stdout, self._popen.stderr])
        self._relay = _start(self._relay_stderr, self._pipes[2])
        _start(self._send_requests, self._pipes[0])
        _start(self._receive_replies, self._pipes[1])

    @property
    def alive(self) -> bool:
        return not self._ended and self._popen.poll() is None

    @property
    def pid(self) -> int:
        return self._popen.pid

    def vocabulary(self) -> dict[str, Any]:
        """Waits until Java is ready, and returns the problem file's ``keys`` and each command's ``options``."""
        while not (self._vocabulary or self._started.wait(SECONDS_BETWEEN_WAKES)):
            pass
        if not self._vocabulary:
            raise _java.failure_to_start(self._java, "\n".join(self._stderr))
        return self._vocabulary

    def call(self, request: Message, listener: Listener) -> Message:
        """Returns the answer to a request, and until then tells the listener of each "warning" and "progress"."""
        self.vocabulary()
        number = next(self._ids)
        inbox = self._inboxes[number] = SimpleQueue()
        try:
            self._send(_wire.encode(Message({**request.fields, "id": number, **self._releases()}, request.blocks)))
            reply = self._last_reply(inbox, listener)
        except BaseException:
            self._cancel(number)
            raise
        finally:
            del self._inboxes[number]
        if reply is None:
            status = self._popen.returncode
            said = "".join(f"\n{line}" for line in self._stderr)
            raise JavaError(f"Java ended with status {status}; the next call starts it again{said}")
        if reply.fields["event"] != "done":
            raise (BadInput if reply.fields["event"] == "bad-input" else JavaError)(reply.fields["text"])
        return reply

    def release(self, number: int) -> None:
        """Lets Java forget a result at the next call. A finalizer may do this at any point of any thread."""
        if not self._ended:
            self._released.append(number)

    def stop(self) -> None:
        self._outbox.put(None)
        try:
            self._popen.wait(SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            self._kill()

    def disown(self) -> None:
        """In a forked child, closes the copies of the pipes, which would keep Java alive after its own Python."""
        self._ended = True
        self._popen.returncode = 0
        for pipe in self._pipes:
            pipe.close()

    def _releases(self) -> dict[str, list[int]]:
        numbers = []
        with contextlib.suppress(IndexError):  # Another thread took the last.
            while self._released:
                numbers.append(self._released.popleft())
        return {"released": numbers}

    def _send(self, request: bytes) -> None:
        """Writes a short request itself, which saves waking a thread."""
        if len(request) > ATOMIC_WRITE:
            self._outbox.put(request)
            return
        # If the pipe is closed, the thread that reads the replies reports the end.
        with self._writing, contextlib.suppress(OSError, ValueError):
            _wire.write(self._pipes[0], request)

    def _last_reply(
        self, inbox: SimpleQueue[Optional[Message]], listener: Listener, seconds: float = float("inf")
    ) -> Message | None:
        """Returns None if Java ends or the time runs out."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline and not (self._ended and inbox.empty()):
            try:
                reply = inbox.get(timeout=SECONDS_BETWEEN_WAKES)
            except Empty:
                continue
            if reply is None or reply.fields["event"] not in ("warning", "progress"):
                return reply
            listener(reply.fields["event"], reply.fields["text"])
        return None

    def _cancel(self, number: int) -> None:
        """Stops a call. If it will not stop, Java is killed, unless it is also working for another thread."""
        self._outbox.put(_wire.encode(Message({"ask": "cancel", "id": number})))
        reply = None
        try:
            reply = self._last_reply(self._inboxes[number], lambda event, text: None, SECONDS_TO_STOP)
        finally:
            self.release(number)
            if reply is None and len(self._inboxes) == 1:
                self._kill()

    def _kill(self) -> None:
        self._popen.kill()
        self._popen.wait()

    def _send_requests(self, pipe: IO[bytes]) -> None:
        with contextlib.suppress(OSError):
            for request in iter(self._outbox.get, None):
                with self._writing:
                    _wire.write(pipe, request)
                del request  # Its arrays need not wait for the next one.
        with self._writing, contextlib.suppress(OSError):
            pipe.close()

    def _receive_replies(self, pipe: IO[bytes]) -> None:
        try:
            while (line := pipe.readline()) != _wire.GREETING:
                if not line:
                    raise EOFError
                self._stderr.append(line.decode(errors="replace").rstrip())
            replies = _wire.Reader(pipe)
            self._vocabulary = replies.read().fields
            self._stderr.clear()
            self._started.set()
            while True:
                reply = replies.read()
                if inbox := self._inboxes.get(reply.fields["id"]):
                    inbox.put(reply)
        except (EOFError, OSError, MemoryError) as end:
            self._stderr.extend(map(str, end.args))
        finally:
            self._close(pipe)

    def _close(self, pipe: IO[bytes]) -> None:
        self.stop()
        pipe.close()
        self._relay.join(SECONDS_TO_STOP)
        self._ended = True
        self._started.set()
        for inbox in self._inboxes.copy().values():
            inbox.put(None)

    def _relay_stderr(self, pipe: IO[bytes]) -> None:
        """Keeps Java's last words for an error, and shows what it logs, in a notebook too."""
        with pipe:
            for line in pipe:
                text = line.decode(errors="replace").rstrip()
                if "Picked up " not in text:
                    self._stderr.append(text)
                    if self._vocabulary:
                        with contextlib.suppress(OSError, ValueError):
                            print(text, file=sys.stderr)


def _start(work: Callable[[IO[bytes]], None], pipe: IO[bytes]) -> threading.Thread:
    thread = threading.Thread(target=work, args=(pipe,), name=f"gramsteer{work.__name__}", daemon=True)
    thread.start()
    return thread


_lock = threading.RLock()
_current: JavaProcess | None = None


def current() -> JavaProcess:
    """Returns the Java process, and starts it if there is none."""
    global _current
    with _lock:
        if _current is None or not _current.alive:
            _current = JavaProcess(_java.command())
        return _current


@atexit.register
def stop() -> None:
    """Ends the Java process, if there is one."""
    if _current is not None:
        _current.stop()


def _after_fork_in_child() -> None:
    global _current, _lock
    if _current is not None:
        _current.disown()
    _current, _lock = None, threading.RLock()


if hasattr(os, "register_at_fork"):
    # With the lock held, no fork comes between the opening of the pipes and their being known here.
    os.register_at_fork(
        before=lambda: _lock.acquire(), after_in_parent=lambda: _lock.release(), after_in_child=_after_fork_in_child
    )
