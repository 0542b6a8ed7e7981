# Sets BLOCKGGM_HDF5_LIBRARIES to what a target that includes hdf5.h must link.
find_package(HDF5 1.10 REQUIRED COMPONENTS C HL)
set(BLOCKGGM_HDF5_LIBRARIES ${HDF5_HL_LIBRARIES} HDF5::HDF5)
if(HDF5_IS_PARALLEL)  # Its header includes mpi.h, though we use it serially.
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  list(APPEND BLOCKGGM_HDF5_LIBRARIES MPI::MPI_CXX)
endif()
