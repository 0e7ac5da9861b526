import subprocess
import sys
import zipfile

import pytest
from qgis.core import QgsProcessingException, QgsSettings
from qgis_helpers import run, write_small_instance


@pytest.fixture
def packages(plugin, monkeypatch, tmp_path):
    module = sys.modules["transit_network_designer.qgis_bridge.packages"]
    monkeypatch.setattr(module, "profile_folder", lambda: tmp_path / "perfil ñ")
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield module
    QgsSettings().remove(module.COMPILE_SETTING)


@pytest.fixture
def index(tmp_path, monkeypatch):
    """A folder of made-up wheels in place of the package index."""
    folder = tmp_path / "wheels"
    folder.mkdir()
    for name, version, needs in (
        ("tndpfake", "2.0", "numpy>=99"),
        ("tndpfake", "1.0", "tndpfakepart"),
        ("tndpfakepart", "1.0", "numpy"),
        ("numpy", "99.0", "pip"),
    ):
        with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
            info = f"{name}-{version}.dist-info"
            wheel.writestr(f"{name}/__init__.py", "")
            wheel.writestr(
                f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\nRequires-Dist: {needs}\n"
            )
            wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
            wheel.writestr(f"{info}/RECORD", "")
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(folder))


def test_a_package_that_is_too_old_is_named(packages, monkeypatch, tmp_path):
    monkeypatch.setitem(packages.REQUIRED, "shapely", "99.0")
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(QgsProcessingException, match=r'shapely ≥ 99.0.*OSGeo4W Shell.*"shapely>=99.0"'):
        run("importinstance", FOLDER=str(write_small_instance(tmp_path)))


def test_installing_never_brings_another_numpy(packages, index):
    from transit_network_designer.qgis_bridge.installer import install

    assert sorted(install({"tndpfake": "1.0"})) == ["tndpfake==1.0", "tndpfakepart==1.0"]
    assert not packages.lacking({"tndpfake": "1.0"}) and not list(packages.packages_folder().glob("numpy*"))


def test_a_failed_installation_is_a_failure(packages, index):
    from transit_network_designer.qgis_bridge.installer import TndpError, install

    with pytest.raises(TndpError, match="The installation failed"):
        install({"tndpfake": "2.0"})
    assert not packages.packages_folder().exists()


@pytest.mark.parametrize("crashed", [False, True])
def test_compiling_turns_itself_off_after_a_crash(packages, monkeypatch, crashed):
    monkeypatch.delitem(sys.modules, packages._KERNELS, raising=False)
    packages.profile_folder().mkdir()
    code = (
        "import os, sys; from qgis.PyQt.QtCore import QLockFile; lock = QLockFile(sys.argv[1]); "
        f"lock.lock(); {'os._exit(0)' if crashed else 'lock.unlock()'}"
    )
    subprocess.run([sys.executable, "-c", code, packages.profile_folder() / "importing-numba.lock"], check=True)
    loader = packages.EngineLoader()
    loader.finish()
    assert (packages.compiling(), "compiling is now off" in loader.notice) == (not crashed, crashed)
    assert not list(packages.profile_folder().iterdir())
