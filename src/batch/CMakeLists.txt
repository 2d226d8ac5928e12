find_package(MPI REQUIRED COMPONENTS C GLOBAL)

weft_layer(batch USES weft_shell MPI::MPI_C OPTIMISE 0)
# Its C++ bindings are no part of the standard.
target_compile_definitions(weft_batch PUBLIC OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
