"""A kernel for each open page: a few at most, and none for long once its page has gone."""

import asyncio
from contextlib import suppress
from typing import Any

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado.web import HTTPError

MOST_KERNELS = 4
CHECK_SECONDS = 10
ABANDONED_CHECKS = 12  # a count and not a time, so that a laptop's sleep does not add to it
IDLE_SECONDS = 24 * 3600  # of a page that is open, and whose undo history would be lost


class Kernels(AsyncMappingKernelManager):  # type: ignore[misc]
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.cull_interval, self.cull_idle_timeout = CHECK_SECONDS, IDLE_SECONDS
        self.cull_connected = True
        self.opening = asyncio.Lock()  # held while a page is made, which has no connection yet
        self._checks_alone: dict[str, int] = {}

    async def make_room(self) -> bool:
        """For one more kernel. A page that is open never loses its own."""
        if len(self) >= MOST_KERNELS and (alone := self._alone()):
            await self._end(alone[0])
        return len(self) < MOST_KERNELS

    async def cull_kernels(self) -> None:
        async with self.opening:
            self._checks_alone = {id: self._checks_alone.get(id, 0) + 1 for id in self._alone()}
            for id, checks in self._checks_alone.items():
                if checks > ABANDONED_CHECKS:
                    await self._end(id)
            await super().cull_kernels()

    def _alone(self) -> list[str]:
        """Those that no page is connected to, oldest first."""
        return [id for id in self.list_kernel_ids() if not self.kernel_model(id)["connections"]]

    async def _end(self, id: str) -> None:
        with suppress(KeyError, HTTPError):  # its page may just have ended it
            await self.shutdown_kernel(id)
