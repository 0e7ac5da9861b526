"""Studies in files, for the command line and for Python outside QGIS, where pyogrio reads and writes GeoPackages."""

from __future__ import annotations

import json
from dataclasses import replace
from pathlib import Path

import pandas as pd

from ..formats.files import PathLike, replacing, replacing_all
from ..formats.instances import instance_file, instance_texts, read_instance
from ..formats.layers import layer_names, read_layer
from ..progress import SILENT, Progress
from .contents import SHAPES, STORED_TABLES
from .maps.drawing import Drawing
from .storage import study_from, study_tables
from .study import Study

NETWORK_FILE = "network.gpkg"


def _write_tables(path: Path, tables: dict[str, pd.DataFrame]) -> None:
    import pyogrio

    try:
        for name, table in tables.items():
            shape = SHAPES.get(name)
            pyogrio.write_dataframe(
                table,
                path,
                layer=name,
                driver="GPKG",
                geometry_type=shape,
                promote_to_multi="Multi" in (shape or ""),
                dataset_options={"VERSION": "1.2"},
            )
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise OSError(str(error)) from None


def write_layers(path: PathLike, tables: dict[str, pd.DataFrame]) -> None:
    with replacing(path) as draft:
        _write_tables(draft, tables)


def write_study(path: PathLike, study: Study) -> None:
    write_layers(path, study_tables(study))


def read_study(path: PathLike, progress: Progress = SILENT) -> Study:
    tables = {name: read_layer(path, layer=name) for name in layer_names(path) if name in STORED_TABLES}
    return study_from(tables, Path(path).name, progress)


def write_instance_folder(folder: PathLike, study: Study) -> None:
    """Writes the instance's text files, network.gpkg and summary.json, all or none."""
    texts = {
        instance_file(folder, part) or Path(folder, f"town_{part}.txt"): text
        for part, text in instance_texts(study.instance).items()
    }
    texts[Path(folder, "summary.json")] = json.dumps(study.summary, indent=2) + "\n"
    with replacing_all([Path(folder, NETWORK_FILE), *texts]) as (network, *drafts):
        _write_tables(network, study_tables(study))
        for draft, text in zip(drafts, texts.values()):
            draft.write_bytes(text.encode())


def read_instance_folder(folder: PathLike, progress: Progress = SILENT) -> Study:
    """The text files say what the instance is. network.gpkg, where there is one, lends its shapes and stops."""
    instance = read_instance(folder, progress)
    if not Path(folder, NETWORK_FILE).exists():
        return Study.of_instance(instance)
    drawn = read_study(Path(folder, NETWORK_FILE), progress)
    if drawn.instance.fingerprint == instance.fingerprint:
        return replace(drawn, instance=instance)
    return replace(drawn, drawing=Drawing(drawn.map.for_network(instance.network))).with_instance(instance)
