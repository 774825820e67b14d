"""Serving a site from memory, to this machine alone."""

from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import PurePosixPath
from urllib.parse import unquote

from denot.teaching.playground.site import INDEX, Site

HOST = "127.0.0.1"
# Not `mimetypes`, which takes from Windows' registry types under which no module loads.
_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".css": "text/css",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".wasm": "application/wasm",
}


def server(site: Site, port: int) -> ThreadingHTTPServer:
    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self) -> None:
            self._send_headers()

        def do_GET(self) -> None:
            self.wfile.write(self._send_headers())

        def _send_headers(self) -> bytes:
            name = unquote(self.path.partition("?")[0]).removeprefix("/") or INDEX
            if name not in site:
                self.send_error(HTTPStatus.NOT_FOUND)
                return b""
            kind = _TYPES.get(PurePosixPath(name).suffix, "application/octet-stream")
            self.send_response(HTTPStatus.OK)
            self.send_header("Content-Type", kind)
            self.send_header("Content-Length", str(len(site[name])))
            self.end_headers()
            return site[name]

        def handle(self) -> None:
            # A page that is closed while it loads is not an error.
            with suppress(ConnectionError):
                super().handle()

        def log_message(self, format: str, *values: object) -> None:
            pass

    return ThreadingHTTPServer((HOST, port), Handler)
