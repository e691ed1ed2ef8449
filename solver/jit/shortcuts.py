"""Which of numba's private parts may be used. Without them, all is slower and no plan differs."""

from contextlib import suppress
from operator import attrgetter
from typing import Any

import numba

NEWEST_TRIED = (0, 68)
"""A later numba may have changed what its parts do, and wrong machine code raises no error."""

_FOR_OPTIONS = ("_nrt", "no_cpython_wrapper", "no_cfunc_wrapper")
_FOR_LINKING = (
    "codegen.JITCodeLibrary._optimize_final_module",
    "codegen.JITCodeLibrary._get_module_for_linking",
    "codegen.JITCPUCodegen._module_pass_manager",
    "codegen.JITCPUCodegen._pass_builder",
    "compiler.Compiler.compile_extra",
    "compiler.DefaultPassBuilder.define_nopython_pipeline",
    "dispatcher.Dispatcher.get_call_template",
    "ir_utils.build_definitions",
    "untyped_passes.IRProcessing",
)


def _has(*parts: str) -> bool:
    with suppress(AttributeError):
        attrgetter(*parts)(numba.core)
        return True
    return False


def options() -> dict[str, Any]:
    """For `numba.njit`: no reference counting, and no wrapper for C."""
    known = _has(*(f"cpu.CPUTargetOptions.{option}" for option in _FOR_OPTIONS))
    return {"_nrt": False, "no_cfunc_wrapper": True} if known else {}


def pipeline() -> type | None:
    """The compiler that links each kernel once."""
    version = tuple(map(int, numba.__version__.split(".")[:2]))
    if version > NEWEST_TRIED or not (options() and _has(*_FOR_LINKING)):
        return None
    with suppress(ImportError, AttributeError, TypeError):
        from solver.jit.linking import Pipeline

        return Pipeline
    return None
