"""Functions that only compiled code calls, made as cheaply as Numba allows.

Numba would optimise each one and make machine code for it, again inside every caller, and once
more for each constant argument. Here each is typed and lowered
once, and only the entry point that links them all is optimised.
"""

from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any

from numba import types
from numba.core import compiler, typed_passes, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_machinery import PassManager
from numba.core.imputils import lower_builtin
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global

BUILTINS: dict[str, Any] = {}  # what takes the place of Python's own in these functions


class _LinkedOnly(JITCodeLibrary):
    """A library that is linked into others, and never run."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _ShortPipeline(compiler.CompilerBase):
    """Only the passes that code on plain integers needs. A variable keeps one type throughout."""

    def define_pipelines(self) -> list[Any]:
        passes: Any = PassManager("kostant")
        for step in (
            untyped_passes.TranslateByteCode,
            untyped_passes.FixupArgs,
            untyped_passes.IRProcessing,
            typed_passes.NopythonTypeInference,
            typed_passes.IRLegalization,
            typed_passes.AnnotateTypes,
            typed_passes.NativeLowering,
            typed_passes.NoPythonBackend,
        ):
            passes.add_pass(step, step.__name__)
        passes.finalize()
        return [passes]


def _plain(kind: Any) -> Any:
    if isinstance(kind, types.Tuple | types.UniTuple):
        return types.Tuple([*map(_plain, kind.types)])
    return types.unliteral(kind)


@cache
def lowered(body: Callable[..., Any], kinds: tuple[Any, ...], inline: bool) -> Any:
    """Numba's record of a function for some types of arguments, with its signature and library."""
    flags: Any = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt, flags.forceinline = False, inline
    flags.error_model = "numpy"
    typing, target = cpu_target.typing_context, cpu_target.target_context
    library = _LinkedOnly(target.codegen(), body.__name__)
    copy = FunctionType(body.__code__, body.__globals__ | BUILTINS)
    return compiler.compile_extra(
        typing, target, copy, kinds, None, flags, {}, library, _ShortPipeline
    )


def define(name: Callable[..., Any], body: Callable[..., Any], inline: bool) -> None:
    """Let compiled code call `name`, by running `body`."""

    @infer_global(name)
    class Typing(AbstractTemplate):
        def generic(self, kinds: Any, keywords: Any) -> Any:
            return lowered(body, tuple(map(_plain, kinds)), inline).signature

    @lower_builtin(name, types.VarArg(types.Any))
    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result = lowered(body, signature.args, inline)
        context.add_linking_libs([result.library])
        return context.call_internal(builder, result.fndesc, signature, arguments)
