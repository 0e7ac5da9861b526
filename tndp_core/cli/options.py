"""Turns parameter declarations into flags, and flags back into parameters."""

from __future__ import annotations

import argparse
import dataclasses
from collections.abc import Collection
from typing import Any, NoReturn

from ..errors import InputError
from ..language import tr
from ..model.parameters.design import Parameters
from ..model.parameters.presets import PRESETS, preset
from ..model.parameters.settings import Settings


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(tr("{message}. See {command} --help.", message=message, command=self.prog))


def add_settings(
    parser: argparse.ArgumentParser,
    settings: type[Settings],
    *,
    only: Collection[str] = (),
    required: Collection[str] = (),
) -> None:
    """A flag that is not given leaves no value, so that a preset's can stand."""
    for name, declared in settings.declared().items():
        if only and name not in only:
            continue
        shown = (
            ""
            if declared.default in (None, False) or name in required
            else " " + tr("Default: {value}.", value=declared.default)
        )
        details: dict[str, Any] = {"action": "store_true"}
        if declared.kind is not bool:
            details = {
                "metavar": "|".join(declared.choices)
                or ("LIST" if declared.many else "TEXT" if declared.kind is str else "N")
            }
        help_text = f"{declared.title}. {tr(declared.help)}{shown}".replace("%", "%%")
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            default=argparse.SUPPRESS,
            required=name in required,
            help=help_text,
            **details,
        )


def add_preset(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--preset",
        choices=list(PRESETS),
        help=tr("The thesis's parameters for one of its cases. Other flags override them."),
    )


def search_parameters(arguments: argparse.Namespace, otherwise: Parameters | None = None) -> Parameters:
    """The flags given, over the preset if one is named, and else over `otherwise`."""
    given = {name: value for name, value in vars(arguments).items() if name in Parameters.declared()}
    if otherwise is None or arguments.preset:
        return preset(arguments.preset or "town", **given)
    return dataclasses.replace(otherwise, **given)
