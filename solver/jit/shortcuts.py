"""Which of numba's private parts may be used. Without them, all is slower and no plan differs."""

import os
import subprocess
import sys
from contextlib import suppress
from operator import attrgetter
from pathlib import Path
from typing import Any

import llvmlite
import numba

from solver.jit.cache import cache_folder

NEWEST_TRIED = (0, 68)
"""A later numba may have changed what its parts do, so it must first pass `probe`."""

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


def _passes_probe() -> bool:
    """It has a process of its own, since wrong machine code can crash one. Its answer is kept."""
    if (folder := cache_folder()) is None or numba.config.DISABLE_JIT:
        return False
    versions = f"numba-{numba.__version__}-llvmlite-{llvmlite.__version__}"
    passed, failed = folder / f"{versions}.passed", folder / f"{versions}.failed"
    with suppress(OSError, subprocess.SubprocessError):
        if not (passed.exists() or failed.exists()):
            command, variables = module_command("solver.jit.probe")
            probe = subprocess.run(command, env=variables, capture_output=True, timeout=300)
            (failed if probe.returncode else passed).touch()
        return passed.exists()
    return False


def module_command(module: str) -> tuple[list[str], dict[str, str]]:
    """The command and environment that run a module as this process would import it.

    Raises `OSError` where Python is part of another program, which must not be started again.
    """
    if not Path(sys.executable or "").name.lower().startswith("python"):
        raise OSError(f"{sys.executable} is not Python")
    path = os.pathsep.join(each for each in sys.path if each and isinstance(each, str))
    variables = {key: value for key, value in os.environ.items() if key != "STORMROUTE_BUS"}
    return [sys.executable, "-P", "-m", module], variables | {"PYTHONPATH": path}


def options() -> dict[str, Any]:
    """For `numba.njit`: no reference counting, and no wrapper for C."""
    known = _has(*(f"cpu.CPUTargetOptions.{option}" for option in _FOR_OPTIONS))
    return {"_nrt": False, "no_cfunc_wrapper": True} if known else {}


def pipeline() -> type | None:
    """The compiler that links each kernel once."""
    version = tuple(map(int, numba.__version__.split(".")[:2]))
    if not (options() and _has(*_FOR_LINKING) and (version <= NEWEST_TRIED or _passes_probe())):
        return None
    with suppress(ImportError, AttributeError, TypeError):
        from solver.jit.linking import Pipeline

        return Pipeline
    return None
