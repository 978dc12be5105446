"""The package version, and the version of the stored formats."""

__version__ = "0.6.0"

FORMAT_VERSION = 1
"""Of study files, `result.json`, Zarr stores and search journals. Raise it only together with a migration."""
