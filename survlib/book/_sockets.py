"""Lets notebooks start side by side."""

import os
import tempfile
from typing import Any
from uuid import uuid4

from jupyter_client.manager import KernelManager

_initialise = KernelManager.__init__


def use_private_sockets() -> None:
    """Give each kernel its own socket files, where the system has them.

    Jupyter picks free ports some time before a kernel binds them, so two kernels that
    start together can be given the same one. Neither nbval nor MyST-NB has an option.
    """

    def initialise(manager: KernelManager, **options: Any) -> None:
        address = os.path.join(tempfile.gettempdir(), f"kernel-{uuid4().hex[:12]}")
        # A socket's path may have only about a hundred characters.
        private = {"transport": "ipc", "ip": address} if len(address) < 90 else {}
        _initialise(manager, **private | options)

    if os.name == "posix":
        KernelManager.__init__ = initialise  # type: ignore[assignment, method-assign]
