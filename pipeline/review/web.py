"""The page's server. It answers only on loopback, under its own name, and to whoever has its token."""

import inspect
import json
import secrets
import socket
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.routing import Route

from ...core.errors import HappygraphError, InputError
from .session import Session

HOST = "127.0.0.1"
ACTIONS = (
    *("progress", "papers", "paper", "standing", "advice", "mentions", "keywords", "keyword", "completions"),
    *("decide", "replace"),
)
HEADERS = {"Cache-Control": "no-store", "Referrer-Policy": "same-origin", "X-Content-Type-Options": "nosniff"}
POLICY = (
    "default-src 'none'; script-src 'nonce-{0}'; style-src 'nonce-{0}'; connect-src 'self'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


def listen_on(port: int) -> socket.socket:
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        raise InputError(
            f"Cannot listen on port {port}: {error.strerror}. Choose another, or leave out --port."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # Or each answer's body would wait 40 ms.
    return listener


class ReviewServer:
    def __init__(self, session: Session, listener: socket.socket) -> None:
        self.session = session
        self.listener = listener
        self.token = secrets.token_urlsafe(24)
        port = listener.getsockname()[1]
        self.address = f"http://{HOST}:{port}/?token={self.token}"
        self.hosts = [name + f":{port}" * (port != 80) for name in (HOST, "localhost")]

    def serve(self) -> None:
        """Run until a signal. Nothing is logged of requests, since the first holds the token."""
        routes = [Route("/", self._page), Route("/api/{action}", self._act, methods=["POST"])]
        config = uvicorn.Config(
            Starlette(routes=routes), log_config=None, access_log=False, lifespan="off", proxy_headers=False, ws="none"
        )
        uvicorn.Server(config).run([self.listener])

    def _refusal(self, request: Request, token: str) -> Response | None:
        """Another site can reach loopback through the browser, also under a name of its own that it points here."""
        host = request.headers.get("host")
        if host not in self.hosts or request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return PlainTextResponse("This page answers only under the address that happygraph printed.", 403, HEADERS)
        if not secrets.compare_digest(token.encode(errors="replace"), self.token.encode()):
            return PlainTextResponse("Open the whole address that `happygraph review` printed last.", 403, HEADERS)
        return None

    def _page(self, request: Request) -> Response:
        if refusal := self._refusal(request, request.query_params.get("token", "")):
            return refusal
        loader = jinja2.FileSystemLoader(Path(__file__).parent / "page")
        environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
        nonce = secrets.token_urlsafe(16)
        source = self.session.source
        page = environment.get_template("page.html").render(nonce=nonce, source=source, **self.session.words)
        return HTMLResponse(
            page.encode(errors="replace"), headers=HEADERS | {"Content-Security-Policy": POLICY.format(nonce)}
        )

    async def _act(self, request: Request) -> Response:
        if refusal := self._refusal(request, request.headers.get("authorization", "").removeprefix("Bearer ")):
            return refusal
        name = request.path_params["action"]
        try:
            if name == "export":
                file_name, content = await run_in_threadpool(self.session.source.export)
                headers = HEADERS | {"X-File-Name": quote(file_name, errors="replace")}
                return Response(content, headers=headers, media_type="application/octet-stream")
            if name not in ACTIONS:
                return PlainTextResponse("There is no such action.", 404, HEADERS)
            action = getattr(self.session, name)
            arguments = _arguments(action, await request.body())
            with self.session.requests.one():
                answer = await run_in_threadpool(action, **arguments)
        except HappygraphError as error:
            return PlainTextResponse(str(error).encode(errors="replace"), 400, HEADERS)
        return Response(json.dumps(answer), headers=HEADERS, media_type="application/json")


def _arguments(action: Callable[..., Any], body: bytes) -> dict[str, Any]:
    try:
        return inspect.signature(action).bind(**json.loads(body or "{}")).arguments
    except (TypeError, ValueError) as error:
        raise InputError(f"The request is not one of the page's: {error}.") from None
