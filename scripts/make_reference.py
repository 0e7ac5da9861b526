"""Writes docs/reference.md from the declarations of the algorithms and the commands."""

from plugin_import import import_plugin
from real_qgis import ROOT

REFERENCE = ROOT / "docs" / "reference.md"


def _table(header, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def _values(declared):
    if declared.choices:
        return ", ".join(f"{place} `{choice}`" for place, choice in enumerate(declared.choices))
    if declared.kind is bool:
        return "on or off"
    kind = (
        "text"
        if declared.kind is str
        else f"{declared.minimum:g} to {declared.maximum:g}"
        if declared.maximum < 1e6
        else f"from {declared.minimum:g}"
    )
    return f"a list: {kind}" if declared.many else kind


def _default(declared):
    return (
        "empty"
        if declared.default is None
        else "off"
        if declared.default is False
        else f"{declared.default:g}"
        if declared.kind is float
        else str(declared.default)
    )


def reference_text():
    import_plugin()
    from transit_network_designer.processing_provider.provider import ALGORITHMS
    from transit_network_designer.tndp_core.cli.main import new_parser

    parts = [
        "# Reference\n\n`scripts/make_reference.py` writes this page from the declarations in the code.",
        "## Algorithms\n\nInputs and outputs in brackets are optional. The parameters are explained "
        "[below](#parameters).",
    ]
    settings = {}
    for algorithm in ALGORITHMS:
        parts += [f"### {algorithm.TITLE}\n\n`tndp:{algorithm.ID}`", algorithm.HELP.replace("\n", "\n\n")]
        rows = [
            (role, f"[`{item.name}`]" if item.optional else f"`{item.name}`", f"{item.label}. {item.help}".strip())
            for role, items in (("input", algorithm.INPUTS), ("output", algorithm.OUTPUTS))
            for item in items
        ]
        rows += [("number", f"`{name}`", f"{label}.") for name, label in algorithm.NUMBERS.items()]
        parts += [_table(("Role", "Name", "Meaning"), rows)] * bool(rows)
        parts += ["Parameters: " + ", ".join(f"`{name.upper()}`" for name in algorithm.SETTINGS) + "."] * bool(
            algorithm.SETTINGS
        )
        settings = algorithm.SETTINGS | settings
    commands = next(action for action in new_parser()._actions if action.dest == "command").choices
    parts += [
        "## Commands\n\n`tndp COMMAND --help` explains every flag.",
        _table(("Command", "What it does"), [(f"`{name}`", command.description) for name, command in commands.items()]),
        "## Parameters\n\nA parameter such as `ZONE_SIZE` is `--zone-size` on the command line and `zone_size` in "
        "Python. Processing takes a choice by its number, the others by its name.",
        _table(
            ("Name", "Meaning", "Default", "Values"),
            [
                (f"`{name.upper()}`", f"**{item.title}.** {item.help}", _default(item), _values(item))
                for name, item in sorted(settings.items())
            ],
        ),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    REFERENCE.write_text(reference_text(), "utf-8")
