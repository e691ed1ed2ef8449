import tomllib

from packaging.specifiers import SpecifierSet

from benchmarks.wheels import PYTHONS, SYSTEMS, without_wheels
from tests.support.outside import ROOT

WINDOWS, LINUX = SYSTEMS[:2]


def faults(system, name, *wheels):
    package = {"name": name, "version": "1.0", "sdist": {"url": f"{name}-1.0.tar.gz"}}
    if wheels:
        package["wheels"] = [{"url": f"{name}-1.0-{tags}.whl"} for tags in wheels]
    return list(without_wheels({"packages": [package]}, system))


def test_a_source_archive_alone_is_a_fault():
    assert faults(LINUX, "numba") == ["numba 1.0 has no wheel"]
    assert faults(LINUX, "pika", "py3-none-any") == []


def test_on_windows_eccodes_needs_the_wheel_with_its_library():
    assert faults(LINUX, "eccodes", "py3-none-any") == []
    assert faults(WINDOWS, "eccodes", "py3-none-any", "cp311-cp311-win_amd64") == []
    assert faults(WINDOWS, "eccodes", "py3-none-any") == [
        "eccodes 1.0 has no wheel with its library"
    ]


def test_the_checks_begin_at_the_oldest_python_allowed():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert SpecifierSet(project["requires-python"]) == f">={PYTHONS[0]}"
