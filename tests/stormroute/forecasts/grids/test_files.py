"""What holds for a file of any gridded format."""

import bz2
import gzip
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import h5py
import numpy as np
import pytest
from packaging.requirements import Requirement

from stormroute.forecasts.grids import is_grid, reading
from tests.support.grids import (
    SNOW,
    TOWN,
    grib,
    lon_lat,
    message,
    odim,
    read,
    refusal,
    saved,
    slope,
)
from tests.support.outside import ROOT

WRITERS = {
    "netcdf3": lambda path: saved(path, lon_lat(), format="NETCDF3_CLASSIC"),
    "netcdf4": lambda path: saved(path, lon_lat()),
    "grib1": lambda path: grib(path, *[message(slope, "regular_ll_sfc_grib1")] * 2),
    "grib2": lambda path: grib(path, *[message(slope)] * 2),
    "odim": lambda path: odim(path, slope),
}


@pytest.fixture(params=WRITERS)
def path(request, tmp_path):
    return WRITERS[request.param](tmp_path / "weather")


def assert_slope(path):
    assert read(path, SNOW)[0].values[0, 0] == pytest.approx(slope(*TOWN), abs=1e-3)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress])
def test_a_file_is_known_by_its_content_and_may_be_compressed(path, pack):
    path.write_bytes(pack(path.read_bytes()))
    assert is_grid(path.read_bytes()[:4096])
    assert_slope(path)
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("head", [b"", b"CDF,time\n", b"GRIB,t2m\n", gzip.compress(b"time,t2m\n")])
def test_text_is_no_grid(head):
    assert not is_grid(head)


def test_a_bulletins_heading_may_come_before_grib(tmp_path):
    assert_slope(
        grib(tmp_path / "bulletin", b"\x01\r\r\n001\r\r\nHTXA50 EGRR\r\r\n", message(slope))
    )


@pytest.mark.parametrize("kept", [9, 60, -9])
def test_a_file_that_is_cut_short_is_refused_quietly(path, kept, capfd):
    path.write_bytes(path.read_bytes()[:kept])
    assert "cut short" in refusal(path, SNOW)
    assert capfd.readouterr() == ("", "")


def test_what_cannot_be_opened_is_named(tmp_path, monkeypatch):
    path = tmp_path / "weather.nc"
    assert refusal(path) == "it cannot be read: No such file or directory."
    path.touch()
    assert refusal(path).startswith("it is empty.")
    path.write_bytes(gzip.compress(message())[:-9])
    assert refusal(path).startswith("it cannot be unpacked")
    monkeypatch.setattr(reading, "MOST_UNPACKED", 100)
    path.write_bytes(gzip.compress(message()))
    assert refusal(path).startswith("it unpacks to over")


@pytest.mark.parametrize("name", ["file:/night #1?.nc", "[log]yö.nc", "a\\b.nc", "y\udcf6.nc"])
def test_an_odd_name_is_only_a_name(path, name, monkeypatch):
    monkeypatch.chdir(path.parent)
    Path(name).parent.mkdir(exist_ok=True)
    assert_slope(path.rename(name))


@pytest.mark.parametrize("kind", ["netcdf4", "odim"])
@pytest.mark.parametrize("how", ["link", "storage", "virtual"])
def test_data_in_another_file_is_not_followed(tmp_path, kind, how):
    other = str(odim(tmp_path / "other.h5", 1.0))
    with h5py.File(path := WRITERS[kind](tmp_path / "weather"), "a") as file:
        if how == "link":
            file["more"] = h5py.ExternalLink(other, "dataset1")
        elif how == "storage":
            file.create_dataset("more", (8,), "u1", external=[(other, 0, 8)])
        else:
            layout = h5py.VirtualLayout((20, 20), np.float64)
            layout[:] = h5py.VirtualSource(other, "dataset1/data1/data", (20, 20))
            file.create_virtual_dataset("more", layout)
    assert refusal(path, SNOW).startswith('"more" refers to another file')


def python(code, *arguments):
    command = [sys.executable, "-c", code, *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


READ_ALL = """
import pathlib, numpy
from stormroute.forecasts import grids, model
town = model.Places(numpy.array([25.0]), numpy.array([60.0]))
for name in sys.argv[1:]:
    try:
        request = model.Request(town, ("precipitation", "air temperature"))
        print(round(grids.read(pathlib.Path(name), request)[0].values.item()))
    except ValueError as error:
        print(error)
"""


@pytest.mark.parametrize(
    ("version", "system", "package", "left_out"),
    [
        ((3, 14), "linux", "h5py", False),
        ((3, 15), "linux", "h5py", True),
        ((3, 15), "win32", "h5py", True),
        ((3, 14), "darwin", "eccodes", False),
        ((3, 15), "darwin", "eccodes", True),
        ((3, 15), "win32", "eccodes", False),
        ((3, 15), "linux", "xarray", False),
    ],
)
def test_the_extra_is_not_advised_where_it_leaves_the_package_out(
    tmp_path, monkeypatch, version, system, package, left_out
):
    def fail(*_):
        raise ModuleNotFoundError(name=package)

    monkeypatch.setattr(reading, "_read", fail)
    monkeypatch.setattr(reading, "sys", SimpleNamespace(version_info=version, platform=system))
    said = refusal(WRITERS["netcdf4"](tmp_path / "weather"))
    assert said.endswith(f"Use Python 3.14, or install {package} yourself.") == left_out
    assert ("stormroute[weather]" in said) != left_out

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    machine = {"python_version": "{}.{}".format(*version), "sys_platform": system}
    extra = map(Requirement, project["optional-dependencies"]["weather"])
    brought = {each.name for each in extra if not each.marker or each.marker.evaluate(machine)}
    assert (package in brought) != left_out


def test_without_the_extra_the_package_imports_and_says_what_to_install(tmp_path):
    path = WRITERS["grib2"](tmp_path / "weather")
    absent = "'eccodes cftime h5py netCDF4 pyproj xarray'.split()"
    assert python(f"import sys; sys.modules.update(dict.fromkeys({absent})){READ_ALL}", path) == (
        f'{path}: reading it needs more packages: pip install "stormroute[weather]".\n'
    )


def test_all_the_libraries_share_a_process_and_leave_it_cleanly(tmp_path):
    paths = [WRITERS[kind](tmp_path / kind) for kind in ("grib2", "odim", "netcdf4", "grib1")]
    assert python(f"import sys{READ_ALL}import pyogrio", *paths).split() == ["270"] * 4
