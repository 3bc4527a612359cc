"""`example`."""

import argparse
import json

from ..examples import example, examples
from .common import Commands, command, table


def add_commands(commands: Commands) -> None:
    parser = command(commands, "example", _example, "list the bundled ship and study files, or print one")
    parser.add_argument("name", nargs="?", metavar="NAME")


def _example(arguments: argparse.Namespace) -> None:
    texts = {
        name: example(name).read_text(encoding="utf-8") for name in ([arguments.name] if arguments.name else examples())
    }
    kinds = examples()
    if arguments.json:
        for name, text in texts.items():
            print(json.dumps({"name": name, "kind": kinds[name], "text": text}))
    elif arguments.name:
        print(texts[arguments.name], end="")
    else:
        rows = ([name, kinds[name], text.partition("\n")[0].lstrip("# ")] for name, text in texts.items())
        print("\n".join(table(["name", "kind", ""], rows, left=3)))
