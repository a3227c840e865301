"""The content of a long file, held compressed until it is written."""

import hashlib
import zlib
from collections.abc import Iterator

_PIECE = 2**20


class Packed:
    def __init__(self) -> None:
        self.heading = b""  # may be given last
        self._pieces: list[bytes] = []
        self._open = bytearray()

    def write(self, content: bytes) -> None:
        self._open += content
        if len(self._open) >= _PIECE:
            self._pieces.append(zlib.compress(self._open, 1))
            self._open.clear()

    def __iter__(self) -> Iterator[bytes]:
        yield self.heading
        yield from map(zlib.decompress, self._pieces)
        yield bytes(self._open)

    def __bytes__(self) -> bytes:
        return b"".join(self)


def pieces(content: bytes | Packed) -> Iterator[bytes]:
    return iter((content,) if isinstance(content, bytes) else content)


def digest_of(content: bytes | Packed) -> str:
    digest = hashlib.sha256()
    for piece in pieces(content):
        digest.update(piece)
    return digest.hexdigest()
