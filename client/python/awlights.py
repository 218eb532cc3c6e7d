"""A robot's awlights, over its UART. Copy this file; it needs Python 3.9 and pyserial.

    with Robot("/dev/ttyUSB0", watchdog=2000) as robot:
        robot.send("state", name="listening")

A command is sent once and never repeated. If its reply is lost, NoReply is raised.
"""

from __future__ import annotations

import json
import queue
import random
import re
import threading
import time
from typing import Any, Callable, Dict, Optional

import serial

Message = Dict[str, Any]

_BEGINNING = re.compile(rb'\{"(?:id|ok|event)"')


class Refused(Exception):
    """The robot has said no, and nothing has changed."""


class NoReply(Exception):
    """The command may or may not have run."""


def _parse(line: bytes) -> Optional[Message]:
    """The message that ends a line, after any noise."""
    for found in _BEGINNING.finditer(line):
        try:
            return json.loads(line[found.start() :])
        except ValueError:
            continue
    return None


class Robot:
    """`target` is a serial device or "tcp://HOST:PORT". Times are in ms, as in the protocol.

    The callbacks run on one thread of their own, and may call `send`. After `on_restart` the robot
    shows only what it starts with, so send it again what it should show.
    """

    def __init__(
        self,
        target: str,
        *,
        baud: int = 115200,
        watchdog: int = 0,
        timeout: int = 2000,
        on_event: Callable[[Message], None] = lambda event: None,
        on_restart: Callable[[Robot], None] = lambda robot: None,
    ) -> None:
        url = target.replace("tcp://", "socket://", 1)
        self._port = serial.serial_for_url(url, baudrate=baud, timeout=0.1, exclusive=True)
        self._watchdog, self._timeout = watchdog, timeout
        self._on_event, self._on_restart = on_event, on_restart
        self._id = random.randrange(500_000)
        self._mark: Optional[str] = None
        self._turn = threading.Lock()
        self._replies: queue.Queue[Message] = queue.Queue()
        self._events: queue.Queue[Message] = queue.Queue()
        self._closed = threading.Event()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        for tries_left in (2, 1, 0):  # Opening a port restarts many boards.
            try:
                self._greet()
                break
            except NoReply:
                if not tries_left:
                    self.close()
                    raise
        threading.Thread(target=self._tend, daemon=True).start()

    def send(self, cmd: str, **fields: Any) -> Message:
        """Returns the reply, whose `id` is also that of a later "done" event."""
        with self._turn:
            self._id += 1
            # The line's end first, for whatever half a line the robot holds.
            line = "\n" + json.dumps({**fields, "id": self._id, "cmd": cmd}) + "\n"
            deadline = time.monotonic() + self._timeout / 1000
            replies = self._replies = queue.Queue()
            try:
                self._port.write(line.encode())
                reply: Message = {}
                while reply.get("id") != self._id:
                    if reply.get("event") == "ready":
                        raise NoReply(f'the robot has restarted during "{cmd}"')
                    reply = replies.get(timeout=max(0, deadline - time.monotonic()))
            except (queue.Empty, OSError) as error:
                raise NoReply(f'no reply to "{cmd}" on {self._port.name}') from error
        if not reply.get("ok"):
            raise Refused(reply.get("error"))
        return reply

    def close(self) -> None:
        """Leaves the lights as they are, and the watchdog armed."""
        self._closed.set()
        self._reader.join()
        self._port.close()

    def __enter__(self) -> Robot:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _greet(self) -> bool:
        """Feeds the watchdog, and arms it in a robot that has started anew. Returns whether one has."""
        try:
            mark = self.send("ping", mark=f"{random.getrandbits(32):x}").get("mark")
        except Refused:
            return False  # Firmware 0.1 has no ping, no watchdog and no word of a restart.
        is_new = mark != self._mark
        if is_new and self._watchdog:
            self.send("watchdog", timeout=self._watchdog)
        self._mark = mark
        return is_new

    def _tend(self) -> None:
        beat = min(1000, self._watchdog / 3 or 1000) / 1000
        due = time.monotonic() + beat
        while not self._closed.is_set():
            try:
                event = self._events.get(timeout=max(0, due - time.monotonic()))
            except queue.Empty:
                event = {}
            try:
                if event:
                    self._on_event(event)
                if event.get("event") == "ready" or time.monotonic() >= due:
                    due = time.monotonic() + beat
                    if self._greet():
                        self._on_restart(self)
            except NoReply:
                pass  # The robot is away, and the next beat looks again.

    def _read(self) -> None:
        line = b""
        while not self._closed.is_set():
            try:
                if not self._port.is_open:
                    self._port.open()
                line = line[-65536:] + self._port.readline()
            except OSError:
                self._port.close()
                self._closed.wait(0.25)
            if line.endswith(b"\n"):
                message, line = _parse(line), b""
                if message and "event" in message:
                    self._events.put(message)
                if message and message.get("event") in (None, "ready"):
                    self._replies.put(message)
