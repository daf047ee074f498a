"""A loopback relay to the test's own server, to act at an exact point of a run or to cut its connection."""

import contextlib
import socket
import threading
from urllib.parse import urlsplit

COMMIT = b"\x00\x02\xb0\x12\x00\x00"  # The whole Bolt message.
BEGIN = b"\xb1\x11"
RESULTS = b"UNWIND range(0, size($ids)"
LINKS = b"MATCH (source)-[r"
CUT_BEFORE = "the server never sees this"
CUT_AFTER = "the client never sees the answer"


class Proxy:
    """Calls `watch(data, state)` with what a client is about to send. `state` is a dict for each connection."""

    def __init__(self, uri, watch):
        self.target = (urlsplit(uri).hostname, urlsplit(uri).port)
        self.watch = watch
        self.listener = socket.create_server(("127.0.0.1", 0))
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
                server.sendall(data)

    def _answers(self, client, server, state):
        with contextlib.suppress(OSError):
            while (data := server.recv(2**16)) and state.get("verdict") != CUT_AFTER:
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
