"""A reverse proxy on loopback which, like nginx unless told otherwise, puts its own Host."""

import re
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress


def _pour(read, sink):
    with suppress(OSError, ValueError):  # the other side has closed
        while data := read(65536):
            sink.sendall(data)
        sink.shutdown(socket.SHUT_WR)


@contextmanager
def proxy(upstream, forward_host):
    """Gives its port. Each connection carries one request, or one WebSocket."""

    class Handler(socketserver.StreamRequestHandler):
        def handle(self):
            head = b""
            while (line := self.rfile.readline()).strip():
                head += line
            if not forward_host:
                head = re.sub(rb"(?im)^host:.*\r", b"Host: 127.0.0.1:%d\r" % upstream, head)
            head = re.sub(rb"(?im)^connection: keep-alive", b"Connection: close", head)
            with suppress(OSError), socket.create_connection(("127.0.0.1", upstream)) as server:
                server.sendall(head + b"\r\n")
                threading.Thread(target=_pour, args=(self.rfile.read1, server), daemon=True).start()
                _pour(server.recv, self.connection)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server.server_address[1]
        server.shutdown()
