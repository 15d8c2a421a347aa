"""Compiling kernels and their steps with Numba.

A kernel is a compiled function that Python calls, and a step is one that only compiled code calls.
Numba would optimise each step, and do so again inside every caller. To spare that time, a step is
only typed and lowered, through private hooks of Numba. If a hook is missing or fails, the step is
compiled by Numba's public calls, which take longer.
"""

from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any

import numba
from numba import extending

intrinsic: Any = extending.intrinsic  # its stubs keep the typing context as an argument

# What a step calls in place of a Python function or a builtin, and what is done before any step.
SUBSTITUTES: dict[Any, Any] = {}
PREPARATIONS: list[Callable[[], object]] = []

_hook_failures: list[Exception] = []


@cache
def _lean_compiler() -> tuple[Any, Any]:
    """Return a library class that optimises nothing, and a compiler with the fewest passes."""
    from numba.core import codegen, compiler, compiler_machinery, typed_passes, untyped_passes

    class Unoptimised(codegen.JITCodeLibrary):
        def _optimize_functions(self, module: Any) -> None:
            module.data_layout = self._codegen._data_layout

        def _optimize_final_module(self) -> None:
            pass

        def _finalize_final_module(self) -> None:
            self._finalized = True

    class FewestPasses(compiler.CompilerBase):
        """Without the pass for single assignments, a variable keeps one type throughout."""

        def define_pipelines(self) -> list[Any]:
            passes: Any = compiler_machinery.PassManager("step")
            for kind in (
                *(untyped_passes.TranslateByteCode, untyped_passes.FixupArgs),
                *(untyped_passes.IRProcessing, typed_passes.NopythonTypeInference),
                *(typed_passes.IRLegalization, typed_passes.AnnotateTypes),
                *(typed_passes.NativeLowering, typed_passes.NoPythonBackend),
            ):
                passes.add_pass(kind, kind.__name__)
            passes.finalize()
            return [passes]

    for hook in "_optimize_functions", "_optimize_final_module", "_finalize_final_module":
        getattr(codegen.JITCodeLibrary, hook)
    return Unoptimised, FewestPasses


def _substituted(function: Any) -> Any:
    """A copy of a function that calls the SUBSTITUTES."""
    names = function.__builtins__ | function.__globals__
    called = (name for name in function.__code__.co_names if callable(names.get(name)))
    changes = {name: SUBSTITUTES.get(names[name], names[name]) for name in called}
    return FunctionType(function.__code__, function.__globals__ | changes)


@cache
def compile_by_hooks(
    function: Any, kinds: tuple[Any, ...], inline: bool = False, makes_arrays: bool = False
) -> Any:
    """Numba's record of a step for some types of arguments, with its signature and its library."""
    from numba.core import compiler, registry

    flags: Any = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt, flags.forceinline, flags.error_model = makes_arrays, inline, "numpy"
    (library_class, passes), target = _lean_compiler(), registry.cpu_target.target_context
    library, copy = library_class(target.codegen(), function.__name__), _substituted(function)
    return compiler.compile_extra(
        target.typing_context, target, copy, kinds, None, flags, {}, library, passes
    )


def _call_by_hooks(function: Any, kinds: tuple[Any, ...], *options: bool) -> tuple[Any, Any]:
    """Return the signature of a step, and what emits a call of it."""
    from numba.core.registry import cpu_target

    record, target = compile_by_hooks(function, kinds, *options), cpu_target.target_context
    link, call = type(target).add_linking_libs, type(target).call_internal
    library, description, signature = record.library, record.fndesc, record.signature

    def emit(context: Any, builder: Any, arguments: list[Any]) -> Any:
        link(context, [library])
        return call(context, builder, description, signature, arguments)

    return signature, emit


@cache
def _jitable(function: Any) -> Any:
    return extending.register_jitable(error_model="numpy")(_substituted(function))


def _call_in_public(typing: Any, function: Any, kinds: tuple[Any, ...]) -> tuple[Any, Any]:
    """Return the same two things as `_call_by_hooks`, by Numba's interface for extensions."""
    callee = _jitable(function)
    typing.refresh()
    signature = typing.resolve_function_type(kind := typing.resolve_value_type(callee), kinds, {})
    return signature, lambda context, *call: context.get_function(kind, signature)(*call)


def _without_literals(kind: Any) -> Any:
    """A type without its literals, so that a constant argument gets no compiled copy of its own."""
    if isinstance(kind, numba.types.Tuple | numba.types.UniTuple):
        return numba.types.Tuple([*map(_without_literals, kind.types)])
    return numba.types.unliteral(kind)


def step(function: Any, inline: bool = True, makes_arrays: bool = False) -> Any:
    """Make a function into a step, which is compiled once for each choice of argument types."""

    @intrinsic
    def call(typing: Any, *given: Any) -> Any:
        while PREPARATIONS:
            PREPARATIONS.pop()()
        kinds = tuple(map(_without_literals, given))
        try:
            if not _hook_failures:
                signature, emit_call = _call_by_hooks(function, kinds, inline, makes_arrays)
        except Exception as error:  # a fault of the step itself is raised again below
            _hook_failures.append(error)
        if _hook_failures:
            signature, emit_call = _call_in_public(typing, function, kinds)

        def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
            values = [builder.extract_value(args[0], k) for k in range(len(kinds))]
            return emit_call(context, builder, values)

        return signature.return_type(numba.types.StarArgTuple.from_types(signature.args)), emit

    return call


def jit_kernel(function: Any, **private_options: bool) -> Any:
    """A kernel that releases the GIL. It takes those of the private options that Numba has."""
    known = getattr(getattr(numba.core, "cpu", None), "CPUTargetOptions", None)
    wanted = {"no_cfunc_wrapper": True} | private_options
    options: Any = {name: value for name, value in wanted.items() if hasattr(known, name)}
    return numba.njit(nogil=True, error_model="numpy", **options)(function)
