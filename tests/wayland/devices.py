"""A mouse, a touchpad and a keyboard for the compositor, by its protocols for virtual devices."""
import os
import socket
import struct
import tempfile
import time

DISPLAY, REGISTRY, CALLBACK, SEAT, POINTERS, KEYBOARDS, POINTER, KEYBOARD = range(1, 9)  # our objects
MOVE_TO, BUTTON, AXIS, FRAME, AXIS_SOURCE, AXIS_STOP = range(1, 7)  # the pointer's requests
KEYMAP, KEY, MODIFIERS = range(3)  # the keyboard's
LEFT_BUTTON, FINGER, VERTICAL = 0x110, 1, 0
KEY_CODES = {"e": 18, "Return": 28, "a": 30, "g": 34, "c": 46, "v": 47, "Home": 102, "End": 107}
MASKS = {"shift": 1, "ctrl": 4}
LAYOUT = b"""xkb_keymap { xkb_keycodes { include "evdev" }; xkb_types { include "complete" };
  xkb_compat { include "complete" }; xkb_symbols { include "pc+us" }; };\0"""
SCREEN = (1600, 768)


def now() -> int:
    return int(time.monotonic() * 1000) % 2**31


class Devices:
    def __init__(self) -> None:
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.connect(os.environ["WAYLAND_DISPLAY"])
        self.send(DISPLAY, 1, REGISTRY)
        self.send(DISPLAY, 0, CALLBACK)
        offered = self.list_offers()
        for own, interface in ((SEAT, b"wl_seat"), (POINTERS, b"zwlr_virtual_pointer_manager_v1"),
                               (KEYBOARDS, b"zwp_virtual_keyboard_manager_v1")):
            padded = interface + bytes(4 - len(interface) % 4)
            self.send(REGISTRY, 0, offered[interface], len(interface) + 1,
                      *struct.unpack(f"{len(padded) // 4}i", padded), 1, own)
        self.send(POINTERS, 0, SEAT, POINTER)
        self.send(KEYBOARDS, 0, SEAT, KEYBOARD)
        with tempfile.TemporaryFile(buffering=0) as layout:
            layout.write(LAYOUT)
            socket.send_fds(self.socket, [struct.pack("IHHii", KEYBOARD, KEYMAP, 16, 1, len(LAYOUT))], [layout.fileno()])

    def send(self, target: int, request: int, *words: int) -> None:
        self.socket.sendall(struct.pack(f"IHH{len(words)}i", target, request, 8 + 4 * len(words), *words))

    def list_offers(self) -> dict[bytes, int]:
        """The compositor's interfaces and their numbers. The callback ends the list."""
        events = self.socket.makefile("rb")
        offered: dict[bytes, int] = {}
        while True:
            source, _, size = struct.unpack("IHH", events.read(8))
            body = events.read(size - 8)
            if source != REGISTRY:
                return offered
            offered[body[8:].split(b"\0")[0]] = struct.unpack_from("I", body)[0]

    def press(self, key: str, *modifiers: str) -> None:
        self.send(KEYBOARD, MODIFIERS, sum(MASKS[name] for name in modifiers), 0, 0, 0)
        self.send(KEYBOARD, KEY, now(), KEY_CODES[key], 1)
        self.send(KEYBOARD, KEY, now(), KEY_CODES[key], 0)
        self.send(KEYBOARD, MODIFIERS, 0, 0, 0, 0)
        time.sleep(0.2)

    def event(self, request: int, *words: int) -> None:
        self.send(POINTER, request, now(), *words)
        self.send(POINTER, FRAME)
        time.sleep(0.03)

    def move(self, x: int, y: int) -> None:
        self.event(MOVE_TO, x, y, *SCREEN)

    def drag(self, start: tuple[int, int], end: tuple[int, int]) -> None:
        self.move(*start)
        time.sleep(0.3)
        self.event(BUTTON, LEFT_BUTTON, 1)
        for k in range(1, 31):
            self.move(start[0] + (end[0] - start[0]) * k // 30, start[1] + (end[1] - start[1]) * k // 30)
        time.sleep(0.5)
        self.event(BUTTON, LEFT_BUTTON, 0)

    def scroll_with_fingers(self, pixels: int, times: int) -> None:
        for _ in range(times):
            self.send(POINTER, AXIS_SOURCE, FINGER)
            self.event(AXIS, VERTICAL, 256 * pixels)
        self.send(POINTER, AXIS_SOURCE, FINGER)
        self.event(AXIS_STOP, VERTICAL)
