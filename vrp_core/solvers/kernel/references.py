"""Quick compiling for a large kernel, whose many helpers all take the same bundles of arrays.

Numba passes a named tuple as all the numbers in it, which here are hundreds. It compiles a helper
anew for each constant and each width of integer that it is called with. And it turns each helper,
with all that this calls, into machine code that nobody runs. A kernel that passes `reference`s to
helpers made with `inlined` and `called` is spared all three.
"""

from typing import Any, TypeVar, cast

import numba
from llvmlite import binding as llvm
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.compiler import Compiler
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

from vrp_core.solvers.kernel.compiled import OPTIONS, Function, lean_kernel

Bundle = TypeVar("Bundle")
_FOR_TIDYING = "_data_layout", "_function_pass_manager"


class Reference(types.Type):  # type: ignore[misc]
    def __init__(self, bundle: Any) -> None:
        self.bundle = bundle
        super().__init__(name=f"Reference({bundle.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.bundle

    def member(self, name: str) -> Any:
        kind = self.bundle[self.bundle.fields.index(name)]
        return Reference(kind) if isinstance(kind, types.NamedTuple) else kind


register_model(Reference)(
    lambda manager, kind: models.PrimitiveModel(
        manager, kind, manager.lookup(kind.bundle).get_value_type().as_pointer()
    )
)


@infer_getattr
class _Members(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, kind: Reference, name: str) -> Any:
        return kind.member(name) if name in kind.bundle.fields else None


@lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _member(context: Any, builder: Any, kind: Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, kind.bundle.fields.index(name))
    return address if isinstance(kind.member(name), Reference) else _constant(builder, address)


def _constant(builder: Any, address: Any) -> Any:
    """Load a value number by number, telling LLVM that no write can have changed it."""
    kind = address.type.pointee
    if not isinstance(kind, ir.Aggregate):
        value = builder.load(address)
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value
    value = kind(None)
    for number in range(len(kind.elements)):
        part = _constant(builder, cgutils.gep_inbounds(builder, address, 0, number))
        value = builder.insert_value(value, part, number)
    return value


@intrinsic  # type: ignore[untyped-decorator]
def _reference(_: Any, bundle: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = cgutils.alloca_once_value(builder, values[0])
        # An empty instruction, so that no load of a constant can move to before it was stored.
        opaque = ir.FunctionType(address.type, [address.type])
        return builder.asm(opaque, "", "=r,0,~{memory}", [address], side_effect=True)

    if bundle == types.none:
        return bundle(bundle), lambda context, *_: context.get_dummy_value()
    return Reference(bundle)(bundle), emit


class _Keeps:
    def __call__(self, bundle: Bundle) -> Bundle: ...  # type: ignore[empty-body]


# Reads like the named tuple itself, until the lean kernel that made it returns.
reference = cast(_Keeps, _reference)


def large_kernel(function: Function) -> Function:
    """A lean kernel that is made of `inlined` and `called` parts."""
    return lean_kernel(function, pipeline_class=_KernelCompiler)


def inlined(function: Function) -> Function:
    """A helper that allocates nothing, copied into its callers."""
    return cast(Function, _part(function, forceinline=True))


def called(function: Function) -> Function:
    """One that is too large for that."""
    return cast(Function, _part(function))


def _part(function: Any, **options: bool) -> Any:
    options |= {"_nrt": False, "no_cpython_wrapper": True} | OPTIONS  # type: ignore[arg-type]
    compiled = numba.njit(pipeline_class=_PartCompiler, **options)(function)
    if usual := getattr(compiled, "get_call_template", None):  # none under NUMBA_DISABLE_JIT
        compiled.get_call_template = lambda kinds, names: usual(tuple(map(_plain, kinds)), names)
    return compiled


def _plain(kind: Any) -> Any:
    return types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind)


class _PartCompiler(Compiler):  # type: ignore[misc]
    """Leaves optimising and machine code to the kernel. If Numba changes, it is only slower."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        library = self.state.targetctx.codegen().create_library("part")
        if hasattr(library, "_final_module") and hasattr(library, "_shared_module"):
            if all(hasattr(library.codegen, name) for name in _FOR_TIDYING):
                library._optimize_functions = lambda module: _tidy(library, module)
            library._optimize_final_module = lambda: self.optimise(library)
            library.enable_object_caching()
            self.state.library = library

    def optimise(self, library: Any) -> None:
        _set_aside(library)


class _KernelCompiler(_PartCompiler):
    """Optimises once and not twice, and leaves loops alone: ours are short, or in lanes already."""

    def optimise(self, library: Any) -> None:
        options = llvm.create_pipeline_tuning_options(speed_level=2)
        options.loop_unrolling = options.loop_vectorization = options.loop_interleaving = False
        passes = llvm.create_pass_builder(library.codegen._tm, options)
        passes.getModulePassManager().run(library._final_module, passes)


def _tidy(library: Any, module: Any) -> None:
    """As Numba does, but without setting up a pipeline for each mere declaration."""
    module.data_layout = library.codegen._data_layout
    for function in module.functions:
        if not function.is_declaration:
            steps, passes = library.codegen._function_pass_manager()
            steps.run(function, passes)


def _set_aside(library: Any) -> None:
    for_callers = library._shared_module = library._final_module.clone()
    for module, linkage in (
        (for_callers, "linkonce_odr"),
        (library._final_module, "available_externally"),
    ):
        for function in module.functions:
            if not function.is_declaration and function.linkage.name in (
                "external",
                "linkonce_odr",
            ):
                function.linkage = linkage
