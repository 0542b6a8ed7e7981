"""A Spack recipe, which builds the checkout that it lies in.

docs/reference/building.md says how to use it.
"""

from pathlib import Path

from spack.package import CMakePackage, conflicts, depends_on, license, variant, version


class Blockggm(CMakePackage):
    """Bayesian learning of block structured Gaussian graphical models."""

    git = Path(__file__).resolve().parents[4].as_uri()

    license("MIT")

    version("main", branch="main")

    variant("program", default=True, description="Build the program, and not only the library")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.21:", type="build")
    depends_on("eigen@3.4:")
    depends_on("boost@1.74: +program_options")
    depends_on("fmt@9:")
    depends_on("random123")
    depends_on("highway@1.0.3:")
    depends_on("utf8proc")
    for needed in ("mpi", "hdf5@1.10: +hl", "cereal", "iconv", "xxhash", "zlib-api", "zstd"):
        depends_on(needed, when="+program")

    conflicts("%gcc@:10", msg="blockggm needs C++20")

    def cmake_args(self) -> list[str]:
        return [
            self.define_from_variant("BLOCKGGM_BUILD_PROGRAM", "program"),
            self.define("BLOCKGGM_BUILD_TESTS", False),
        ]
