"""The `fmeaweb` command: `rank` on its own, everything else through Django."""

import os
import sys

USAGE = """usage: fmeaweb COMMAND [options]

  serve           migrate and serve the web application
  rank FILE       rank a project document or a worksheet, with no set-up
  token USER      print a new API token
  changepassword  set a user's password
  backup FILE     write the whole database to one file
  restore FILE    load a backup into an empty database

`fmeaweb COMMAND --help` explains one, and `fmeaweb help` lists Django's own commands too."""


def main() -> None:
    arguments = sys.argv[1:]
    if "--version" in arguments or arguments == ["version"]:
        from importlib.metadata import version

        print(f"fmeaweb {version('fmeaweb')}")
        return
    if arguments[:1] == ["rank"]:
        from fmeaweb.commands.rank import run

        sys.exit(run(arguments[1:]))
    if arguments in ([], ["-h"], ["--help"]):
        print(USAGE)
        return
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmeaweb.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(["fmeaweb", *arguments])
