"""The `sohp` command. Only `serve` imports Dash, so that the other subcommands start quickly."""

import os
import sys
from collections.abc import Sequence

from sohp.cli.parser import build_parser, switched
from sohp.errors import SohpError


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    parser, commands = build_parser()
    if words[:1] == ["--offline"] and set(words[1:2]) & commands:
        words[:2] = words[1], words[0]
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    options = parser.parse_args(switched(words))
    if getattr(options, "offline", False):
        os.environ["SOHP_OFFLINE"] = "1"
    try:
        options.run(options)
    except SohpError as error:
        print(f"sohp: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
