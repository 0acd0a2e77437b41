"""What the package uses of tools/xbinomial-fetch-models, which the build copies to _models.py."""

from pathlib import Path

class Model:
    @property
    def file_name(self) -> str: ...
    def matches(self, data: bytes) -> bool: ...


MODELS: dict[str, Model]

def model_folders() -> list[Path]: ...
