"""A client that sends any bytes at all, for what no well-behaved library would send."""

import asyncio
import json

from tests.server.editor import PATIENCE_SECONDS, SERVER


def frame(message):
    body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%b" % (len(body), body)


class Wire:
    async def start(self, command=SERVER):
        self.received = []
        pipe = asyncio.subprocess.PIPE
        self.process = await asyncio.create_subprocess_exec(*command, "--stdio", stdin=pipe, stdout=pipe)

    def send(self, *messages):
        self.process.stdin.write(b"".join(map(frame, messages)))

    async def receive(self, wanted):
        """The next message for which `wanted` is true."""
        async with asyncio.timeout(PATIENCE_SECONDS):
            while True:
                header = await self.process.stdout.readuntil(b"\r\n\r\n")
                message = json.loads(await self.process.stdout.readexactly(int(header.split()[1])))
                self.received.append(message)
                if wanted(message):
                    return message

    async def response(self):
        return await self.receive(lambda message: "method" not in message)

    async def request(self, method, params=None):
        self.send({"id": method, "method": method, "params": params})
        response = await self.response()
        assert response["id"] == method
        return response

    async def initialize(self, **params):
        return await self.request("initialize", {"capabilities": {}, **params})

    def open(self, uri, text):
        item = {"uri": uri, "languageId": "jeopardy", "version": 1, "text": text}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": item}})

    def notify(self, method, params):
        self.send({"method": method, "params": params})

    def notices(self, method="window/showMessage"):
        return [it["params"]["message"] for it in self.received if it.get("method") == method]

    async def exit_status(self):
        async with asyncio.timeout(PATIENCE_SECONDS):
            await self.process.stdout.read()
            return await self.process.wait()

    async def stop(self):
        self.process.stdin.close()
        await self.exit_status()
