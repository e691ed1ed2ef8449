"""Linking kernels once, into the function that Python calls.

numba links every callee into each caller, and optimises and emits the lot again at each level.
With kernels nested eight deep, that is most of the time that a compilation takes.
"""

from typing import Any

from llvmlite import binding as llvm
from numba.core import codegen, compiler, untyped_passes

from solver.jit.pruning import AnswerFieldTests


class _Library(codegen.JITCodeLibrary):  # type: ignore[misc]
    _linking_libraries: list[Any]

    def add_linking_library(self, library: Any) -> None:
        """Callers stay before their callees: the linker drops what nothing has called yet."""
        for each in (library, *getattr(library, "callees", ())):
            if each in self._linking_libraries:
                self._linking_libraries.remove(each)
            super().add_linking_library(each)


class _Entry(_Library):
    def _optimize_final_module(self) -> None:
        """Without numba's first round, which is only for the reference counts that kernels lack."""
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr" and "solver" in function.name:
                function.linkage = "internal"
        # A named tuple of arrays is passed as over a hundred words, of which few are read.
        passes = llvm.create_new_module_pass_manager()
        passes.add_global_opt_pass()
        passes.add_dead_arg_elimination_pass()
        passes.add_dead_code_elimination_pass()
        passes.run(self._final_module, self._codegen._pass_builder())


class _Kernel(_Library):
    """It holds its own code alone, and remembers what it calls. Only an entry's copy is run."""

    callees: tuple[Any, ...] = ()
    _shared_module: Any

    def finalize(self) -> None:
        called = self._linking_libraries
        self.callees = tuple(each for each in called if isinstance(each, _Kernel))
        self._linking_libraries = [each for each in called if not isinstance(each, _Kernel)]
        super().finalize()

    def _optimize_final_module(self) -> None:
        """Keep a copy for the entries, and drop the code, so that no machine code is made."""
        self._shared_module = self._final_module.clone()
        for function in self._shared_module.functions:
            if not function.is_declaration and function.linkage.name == "external":
                function.linkage = "linkonce_odr"
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "internal"
        passes = llvm.create_new_module_pass_manager()
        passes.add_global_dead_code_eliminate_pass()
        passes.run(self._final_module, self._codegen._pass_builder())


class Pipeline(compiler.Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(AnswerFieldTests, untyped_passes.IRProcessing)
        passes.finalize()
        return [passes]

    def compile_extra(self, function: Any) -> Any:
        kind = _Kernel if self.state.flags.no_cpython_wrapper else _Entry
        self.state.library = kind(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)
