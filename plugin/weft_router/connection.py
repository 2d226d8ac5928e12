"""Requests to a running KiCad, by way of the NNG library that KiCad itself uses."""
from __future__ import annotations

import ctypes
import ctypes.util
import os
import time
import uuid
from typing import Any

from messages import CLASSES, packed, unpacked

OK, NOT_READY, BUSY = 1, 4, 7
# KiCad answers between its other jobs, such as filling the zones of a large board.
MOST_SECONDS = 300
SECONDS_BETWEEN_TRIES = 0.2
ALLOCATE = 1


class Failure(Exception):
    """Its text is for the user."""


class Socket:
    """`role` is NNG's name of the protocol: `req0` to ask, or `rep0` to answer."""

    def __init__(self, role: str) -> None:
        self._nng = ctypes.CDLL(ctypes.util.find_library("nng") or "libnng.so.1")
        self._nng.nng_strerror.restype = ctypes.c_char_p
        self._id = ctypes.c_uint32()
        self._check(getattr(self._nng, f"nng_{role}_open")(ctypes.byref(self._id)))
        self.call("socket_set_size", b"recv-size-max", ctypes.c_size_t(0))

    def _check(self, status: int) -> None:
        if status:
            raise Failure(f"There is no word from KiCad: {self._nng.nng_strerror(status).decode()}.")

    def call(self, function: str, *arguments: Any) -> None:
        self._check(getattr(self._nng, f"nng_{function}")(self._id, *arguments))

    def send(self, data: bytes) -> None:
        self.call("send", data, ctypes.c_size_t(len(data)), 0)

    def receive(self) -> bytes:
        start, size = ctypes.c_void_p(), ctypes.c_size_t()
        self.call("recv", ctypes.byref(start), ctypes.byref(size), ALLOCATE)
        data = ctypes.string_at(start, size.value)
        self._nng.nng_free(start, size)
        return data


class Connection:
    """To the KiCad that has started the plug-in, which says where it listens."""

    def __init__(self) -> None:
        address = os.environ.get("KICAD_API_SOCKET")
        if not address:
            raise Failure("Start the plug-in from KiCad's board editor, with the API enabled in its preferences.")
        self._header = {"kicad_token": os.environ.get("KICAD_API_TOKEN", ""), "client_name": f"weft-{uuid.uuid4()}"}
        self._socket = Socket("req0")
        self._socket.call("socket_set_ms", b"recv-timeout", 1000 * MOST_SECONDS)
        # A request that was sent again would be carried out twice.
        self._socket.call("socket_set_ms", b"req:resend-time", -1)
        self._socket.call("dial", address.encode(), None, 0)

    def ask(self, kind: str, **fields: Any) -> Any:
        request = CLASSES["ApiRequest"](header=self._header, message=packed(kind, **fields)).SerializeToString()
        deadline = time.monotonic() + MOST_SECONDS
        while True:
            self._socket.send(request)
            response = CLASSES["ApiResponse"].FromString(self._socket.receive())
            if response.status.status == OK:
                return unpacked(response.message)
            if response.status.status not in (NOT_READY, BUSY) or time.monotonic() > deadline:
                raise Failure(f"KiCad refuses {kind}: {response.status.error_message}")
            time.sleep(SECONDS_BETWEEN_TRIES)
