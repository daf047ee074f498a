"""A loopback relay to the test's own server, to act at an exact point of a run or to cut its connection."""

import contextlib
import socket
import threading
from typing import NamedTuple
from urllib.parse import urlsplit

COMMIT = b"\x00\x02\xb0\x12\x00\x00"  # The whole Bolt message.
BEGIN = b"\xb1\x11"
RESULTS = b"UNWIND range(0, size($ids)"
LINKS = b"MATCH (source)-[r"
CUT_BEFORE = "the server never sees this"
CUT_AFTER = "the client never sees the answer"
FAILURE = b"\xb1\x7f"


class Refusal(NamedTuple):
    """A verdict: the query that holds `marker` is spoilt, and the server's complaint about that becomes this error."""

    marker: bytes
    code: str
    message: str = "Refused for the test"

    def packed(self):
        fields = {"code": self.code, "neo4j_code": self.code, "message": self.message}
        fields |= {"gql_status": "50N42", "description": self.message}
        texts = [text.encode() for field in fields.items() for text in field]
        body = (
            FAILURE + bytes([0xA0 + len(fields)]) + b"".join(b"\xd1" + len(text).to_bytes(2) + text for text in texts)
        )
        return len(body).to_bytes(2) + body + bytes(2)


class Proxy:
    """Calls `watch(data, state)` with what a client is about to send. `state` is a dict for each connection.

    The watch may return a cut, a `Refusal`, or other bytes to send.
    """

    def __init__(self, uri, watch):
        self.target = (urlsplit(uri).hostname, urlsplit(uri).port)
        self.watch = watch
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.bytes_answered = 0
        self.lock = threading.Lock()
        self.uri = f"bolt://127.0.0.1:{self.listener.getsockname()[1]}"

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        _close(self.listener)

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                threading.Thread(target=self._requests, args=(self.listener.accept()[0],), daemon=True).start()

    def _requests(self, client):
        state = {}
        with contextlib.suppress(OSError), contextlib.ExitStack() as stack:
            stack.callback(_close, client)
            stack.callback(_close, server := socket.create_connection(self.target))
            for end in client, server:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self._answers, args=(client, server, state), daemon=True).start()
            while data := client.recv(2**16):
                with self.lock:
                    state["verdict"] = self.watch(data, state)
                if state["verdict"] == CUT_BEFORE:
                    return
                if isinstance(refusal := state["verdict"], Refusal):
                    state["refusal"] = refusal
                    data = data.replace(refusal.marker, b"!" * len(refusal.marker))
                server.sendall(state["verdict"] if isinstance(state["verdict"], bytes) else data)

    def _answers(self, client, server, state):
        with contextlib.suppress(OSError):
            while (data := server.recv(2**16)) and state.get("verdict") != CUT_AFTER:
                if "refusal" in state and (start := data.find(FAILURE) - 2) >= 0:
                    end = start + int.from_bytes(data[start : start + 2]) + 4
                    while len(data) < end:
                        data += server.recv(2**16)
                    data = data[:start] + state.pop("refusal").packed() + data[end:]
                self.bytes_answered += len(data)
                client.sendall(data)
        _close(client)


def _close(connection):
    with contextlib.suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
    connection.close()


def at(marker, action, occurrence=1):
    """Return a watch that calls `action` once, just before the server gets this occurrence of the marker."""
    seen = 0

    def watch(data, _state):
        nonlocal seen
        seen += marker in data
        if marker in data and seen == occurrence:
            action()

    return watch


class Refusing:
    """A watch that refuses the queries with a marker, or only the first few, and counts them."""

    def __init__(self, refusal, times=float("inf")):
        self.refusal = refusal
        self.times = times
        self.seen = 0

    def __call__(self, data, _state):
        self.seen += self.refusal.marker in data
        return self.refusal if self.refusal.marker in data and self.seen <= self.times else None
