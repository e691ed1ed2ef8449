"""From a path to the reader of its format, and from a library's failure to a sentence."""

import bz2
import gzip
import shutil
import sys
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase
from pathlib import Path
from tempfile import TemporaryDirectory

from stormroute.errors import InputError
from stormroute.forecasts.grids.signatures import HEAD, Format, format_of
from stormroute.forecasts.model import OutageError, Request, Series

MOST_UNPACKED = 8 * 2**30
"""The bytes that a compressed file may grow to in the temporary folder."""

_EXTRA = ("cftime", "eccodes", "gribapi", "h5py", "netCDF4", "pyproj", "xarray")


def read(path: Path, request: Request) -> list[Series]:
    """What a NetCDF, GRIB or ODIM file says about the town, by variable and issue."""
    try:
        with _unpacked(path) as plain, warnings.catch_warnings(action="ignore"):
            return _read(plain, str(path), request)
    except OutageError as error:
        raise OutageError(f"{path}: {error}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except ModuleNotFoundError as error:
        if (package := (error.name or "").partition(".")[0]) not in _EXTRA:
            raise
        raise InputError(f"{path}: reading it needs {_how_to_get(package)}.") from None


def _how_to_get(package: str) -> str:
    """The extra, unless its markers in pyproject.toml leave this package out."""
    without_wheels = ("h5py",) if sys.platform == "win32" else ("eccodes", "h5py")
    if sys.version_info >= (3, 15) and package in without_wheels:
        return (
            f"{package}, which the weather extra leaves out from Python 3.15 on, for lack of "
            f"wheels. Use Python 3.14, or install {package} yourself"
        )
    return 'more packages: pip install "stormroute[weather]"'


def _read(path: Path, source: str, request: Request) -> list[Series]:
    found = _format(path)
    if found not in ("GRIB", "HDF5", "NetCDF"):
        what = "not NetCDF, GRIB or ODIM HDF5" if path.stat().st_size else "empty"
        raise InputError(f"it is {what}. Save the forecast again, or unpack it.")

    # Some builds of ecCodes bring a PROJ of their own, which crashes pyproj if it is loaded first.
    import pyproj  # noqa: F401

    with _naming_damage(found):
        if found == "GRIB":
            from stormroute.forecasts.grids.grib.reader import read_grib

            return read_grib(path, source, request)
        if found == "HDF5":
            from stormroute.forecasts.grids import hdf5, odim

            with hdf5.opened(path) as file:
                if odim.is_odim(file):
                    return odim.read_odim(file, source, request)
        from stormroute.forecasts.grids.netcdf.reader import read_netcdf

        return read_netcdf(path, source, request)


def _format(path: Path) -> Format | None:
    try:
        with path.open("rb") as file:
            return format_of(file.read(HEAD))
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}.") from None


@contextmanager
def _unpacked(path: Path) -> Iterator[Path]:
    """The file or an unpacked copy, by an absolute path, which no library takes for a URL."""
    packing, whole = _format(path), path.resolve()
    packed = packing in ("gzip", "bzip2")
    # The NetCDF library reads a backslash as a slash, and takes only names that are UTF-8.
    if not packed and "\\" not in whole.as_posix() and str(whole).isprintable():
        yield whole
        return
    with TemporaryDirectory(prefix="stormroute-", ignore_cleanup_errors=True) as folder:
        copy = Path(folder) / "grid"
        if packed:
            _unpack(gzip.GzipFile(path) if packing == "gzip" else bz2.BZ2File(path), copy)
        else:
            try:
                copy.symlink_to(whole)
            except OSError:  # Windows lets few users make links.
                shutil.copyfile(whole, copy)
        yield copy


def _unpack(packed: BufferedIOBase, copy: Path) -> None:
    try:
        with packed, copy.open("wb") as plain:
            while block := packed.read(2**20):
                plain.write(block)
                if plain.tell() > MOST_UNPACKED:
                    raise InputError(
                        f"it unpacks to over {MOST_UNPACKED / 2**30:g} GB. Unpack it first."
                    )
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"it cannot be unpacked ({error}). Download it again.") from None


@contextmanager
def _naming_damage(found: Format) -> Iterator[None]:
    """Reports a library's failure on a file, which may come as an exception of any class."""
    try:
        yield
    except (InputError, ImportError):
        raise
    except Exception as error:
        reason = (error.strerror if isinstance(error, OSError) else None) or str(error)
        reason = reason.partition("\n")[0][:150] or type(error).__name__
        raise InputError(
            f"it begins as {found}, but is cut short or damaged ({reason}). Download it again."
        ) from error
