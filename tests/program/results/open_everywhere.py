"""Opens every group of the result files given, in h5py and in xarray under both engines."""

import sys

import h5py
import numpy as np
import xarray as xr


def is_variable(item: h5py.HLObject) -> bool:
    """netCDF marks a dimension that has a length but no coordinates by the name of its scale."""
    bare = b"not a netCDF variable" in item.attrs.get("NAME", b"")
    return isinstance(item, h5py.Dataset) and not bare


def check_group(path: str, group: h5py.Group) -> None:
    arrays = {name: item for name, item in group.items() if is_variable(item)}
    for engine in ("h5netcdf", "netcdf4"):
        with xr.open_dataset(path, group=group.name, engine=engine) as dataset:
            assert set(dataset.variables) == set(arrays), (engine, group.name)
            for name, array in arrays.items():
                where = (engine, array.name)
                dimensions = dataset[name].dims
                assert len(set(dimensions)) == array.ndim, where
                assert all(h5py.h5ds.is_scale(group[axis].id) for axis in dimensions), where
                values = array.asstr()[()] if array.dtype.kind == "O" else array[()]
                np.testing.assert_array_equal(dataset[name].values, values, str(where))
    for item in group.values():
        if isinstance(item, h5py.Group):
            check_group(path, item)


for result in sys.argv[1:]:
    with h5py.File(result, "r") as root:
        assert root.attrs["format_version"] == 4
        check_group(result, root)
    print("opened", result)
