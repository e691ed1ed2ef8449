"""Linking kernels once, into the function that Python calls.

numba links every callee into each caller, and optimises and emits the lot again at each level.
With kernels nested eight deep, that is most of the time that a compilation takes.
"""

from typing import Any

from llvmlite import binding as llvm
from numba.core import codegen, compiler


class _Entry(codegen.JITCodeLibrary):  # type: ignore[misc]
    _linking_libraries: list[Any]

    def add_linking_library(self, library: Any) -> None:
        """Callers stay before their callees: the linker drops what nothing has called yet."""
        for each in (library, *getattr(library, "callees", ())):
            if each in self._linking_libraries:
                self._linking_libraries.remove(each)
            super().add_linking_library(each)

    def _optimize_final_module(self) -> None:
        super()._optimize_final_module()
        # Otherwise calls would bind to each kernel's first copy, which has nothing inlined.
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr" and "solver" in function.name:
                function.linkage = "internal"
        # A named tuple of arrays is passed as over a hundred words, of which few are read.
        passes = llvm.create_new_module_pass_manager()
        passes.add_global_opt_pass()
        passes.add_dead_arg_elimination_pass()
        passes.add_dead_code_elimination_pass()
        passes.run(self._final_module, self._codegen._pass_builder())


class _Kernel(_Entry):
    """It holds its own code alone, and remembers what it calls."""

    callees: tuple[Any, ...] = ()

    def finalize(self) -> None:
        called = self._linking_libraries
        self.callees = tuple(each for each in called if isinstance(each, _Kernel))
        self._linking_libraries = [each for each in called if not isinstance(each, _Kernel)]
        super().finalize()


class Pipeline(compiler.Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        kind = _Kernel if self.state.flags.no_cpython_wrapper else _Entry
        self.state.library = kind(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)
