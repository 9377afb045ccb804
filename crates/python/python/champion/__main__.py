"""`python -m champion` is the command `champion`."""

from ._commands import champion

if __name__ == "__main__":
    raise SystemExit(champion())
