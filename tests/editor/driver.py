"""Runs the editor on a display of its own, and works it with xdotool."""
import json
import os
import struct
import subprocess
import time


class Windowed:
    """A program on a display of its own."""
    patience = 180

    def __init__(self, command, folder, screen, variables):
        self.folder = folder
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", screen + "x24", "-nolisten", "tcp",
             "-fbdir", folder], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.environment = dict(os.environ, XDG_STATE_HOME=str(folder), XDG_RUNTIME_DIR=str(folder),
                                DISPLAY=":" + self.server.stdout.readline().strip(), **variables)
        self.environment.pop("WAYLAND_DISPLAY", None)
        self.log = folder / "program.log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen(command, env=self.environment, cwd=folder, stdout=log,
                                            stderr=log)

    def close(self):
        self.process.kill()
        self.process.wait()
        self.server.terminate()
        self.server.wait()
        self.server.stdout.close()

    def wait_until(self, condition, describe=str):
        deadline = time.monotonic() + self.patience
        while not (result := condition()):
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise AssertionError(f"gave up at {describe()}\n{self.log.read_text()}")
            time.sleep(0.03)
        return result

    def screen(self):
        """The width, the height and the BGRX bytes of the display."""
        data = (self.folder / "Xvfb_screen0").read_bytes()
        header = struct.unpack_from(">20I", data)
        return header[4], header[5], data[header[0] + 12 * header[19]:]

    def color_at(self, x, y):
        width, _, pixels = self.screen()
        start = 4 * (round(y) * width + round(x))
        return tuple(reversed(pixels[start:start + 3]))


class Editor(Windowed):
    def __init__(self, program, folder, arguments, screen="1100x760", **variables):
        (folder / "state.json").unlink(missing_ok=True)
        super().__init__([program, "view", "--state-file", folder / "state.json", *arguments],
                         folder, screen, variables)

    def state(self):
        path = self.folder / "state.json"
        return json.loads(path.read_text()) if path.exists() else None

    def wait_for(self, condition, settled=True):
        def reached():
            state = self.state()
            return state and (state["is_settled"] or not settled) and condition(state) and state
        return self.wait_until(reached, self.state)

    def xdotool(self, *words):
        return subprocess.run(["xdotool", *map(str, words)], env=self.environment, check=True,
                              capture_output=True, text=True).stdout

    def window(self):
        return self.xdotool("search", "--class", "diorama").split()[0]

    def act(self, *words, events=2, settled=True):
        """Waits until the editor has taken at least `events` presses and releases."""
        before = self.state()["events_taken"]
        self.xdotool(*words)
        return self.wait_for(lambda state: state["events_taken"] >= before + events, settled)

    def key(self, chord, settled=True):
        return self.act("key", chord, events=2 * len(chord.split("+")), settled=settled)

    def type(self, text):
        return self.act("type", text, events=2 * len(text))

    def point_at(self, widget, right=0, down=0):
        x, y = self.wait_for(lambda state: widget in state["widgets"], False)["widgets"][widget]
        return ["mousemove", "--window", self.window(), round(x + right), round(y + down)]

    def click(self, widget, right=0, down=0, settled=True):
        return self.act(*self.point_at(widget, right, down), "click", 1, settled=settled)

    def drag(self, widget, right, down, button=1, start=(0, 0)):
        self.act(*self.point_at(widget, *start), "mousedown", button, events=1)
        half = ["mousemove_relative", "--", round(right / 2), round(down / 2), "sleep", 0.1]
        self.xdotool(*half)
        self.xdotool(*half)
        return self.act("mouseup", button, events=1)
