"""Run by python.test.ts, with a robot's target and its probe as arguments."""

import queue
import sys
import time

from awlights import NoReply, Refused, Robot

target, probe_target = sys.argv[1:]
events = queue.Queue()
restarts = queue.Queue()


def heard(wanted):
    while not wanted(events.get(timeout=30)):
        pass


def refusal(robot, cmd, **fields):
    try:
        robot.send(cmd, **fields)
    except (Refused, NoReply) as error:
        return error


def restore(robot):
    robot.send("state", name="thinking")
    restarts.put(True)


with Robot(probe_target) as probe:
    with Robot(target, watchdog=1500, timeout=20000, on_event=events.put, on_restart=restore) as robot:
        assert robot.send("list")["board"] == "A2"
        error = refusal(robot, "state", name="idel")
        assert isinstance(error, Refused) and "idle" in str(error), error

        flash = robot.send("play", zone="eyes", effect="solid", priority=1, duration=100)
        heard(lambda event: event == {"event": "done", "id": flash["id"], "reason": "done"})

        probe.send("restart")
        restarts.get(timeout=30)
        time.sleep(2)
        status = robot.send("status")
        assert (status["state"], status["warnings"]) == ("thinking", []), status
        assert restarts.empty()

    assert isinstance(refusal(robot, "wake"), NoReply)
    for _ in range(300):
        if "#ffd000" in probe.send("leds")["zones"]["left-eye"]:
            print("the watchdog has noticed")
            break
        time.sleep(0.1)
