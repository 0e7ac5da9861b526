"""Teaches numba to compile a plain function once for all its callers. Imported only where numba is.

Left alone, numba compiles a function again for every literal argument and every width of integer.
"""

from __future__ import annotations

from typing import Any

from numba import njit, types
from numba.extending import models, register_model


class Step(types.Dispatcher):
    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        widened = [
            types.int64 if isinstance(argument, types.Integer) else types.unliteral(argument) for argument in args
        ]
        return super().get_call_type(context, tuple(widened), kws)


register_model(Step)(models.OpaqueModel)


def compile_when_called(function: Any, **options: Any) -> None:
    """Kernels that call `function` get machine code; Python still gets the function itself."""
    function.compiled = njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **options)(function)
    function._numba_type_ = Step(function.compiled)
