"""Leaving out the code that a problem's class rules out, before any of it is compiled."""

from typing import Any

from numba.core import compiler_machinery, ir, ir_utils


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class AnswerFieldTests(compiler_machinery.FunctionPass):  # type: ignore[misc]
    """Puts the answer in place of a call of a `field_test`. numba then drops the dead branch."""

    _name = "answer_field_tests"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        code, changed = state.func_ir, False

        def source(variable: Any) -> Any:
            return ir_utils.guard(ir_utils.get_definition, code, variable)

        for block in code.blocks.values():
            for step in block.find_insts(ir.Assign):
                if not (isinstance(call := step.value, ir.Expr) and call.op == "call"):
                    continue
                field = getattr(getattr(source(call.func), "value", None), "tests_for", None)
                if field and isinstance(argument := source(call.args[0]), ir.Arg):
                    step.value = ir.Const(field in state.args[argument.index].fields, step.loc)
                    changed = True
        if changed:
            code._definitions = ir_utils.build_definitions(code.blocks)
        return changed
