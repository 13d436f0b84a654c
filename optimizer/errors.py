"""How a run can end without a front."""

from typing import Any

# The command's exit codes.
BAD_INPUT, INFEASIBLE, INTERRUPTED = 2, 3, 130


class InfeasibleError(Exception):
    """No design keeps every limit.

    `reasons` says in sentences which limits are broken and by how much. `nearest` is the design
    that breaks them least: its variables and metrics.
    """

    def __init__(self, message: str, reasons: list[str], nearest: dict[str, Any]) -> None:
        super().__init__(message, reasons, nearest)
        self.message, self.reasons, self.nearest = message, reasons, nearest

    def __str__(self) -> str:
        return self.message


class CancelledError(Exception):
    """The run was stopped before it had found a feasible design."""
