"""The example scenarios that ship with the package."""

from pathlib import Path

FOLDER = Path(__file__).parent


def examples() -> dict[str, Path]:
    """Each example's file by its name."""
    return {path.stem: path for path in sorted(FOLDER.glob("*.toml"))}


def summary(path: Path) -> str:
    """What an example is about: its first line."""
    return path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
