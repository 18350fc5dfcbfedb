"""Render a thumbnail of every model in a folder, spread over a Dask cluster.

    python3 dask_catalogue.py SCHEDULER_ADDRESS MODELS THUMBNAILS

All workers must see both folders under the same names.
"""
import sys

from distributed import Client

import diorama


def main() -> int:
    address, models, pictures = sys.argv[1:]
    with Client(address) as client:
        report = diorama.render_catalogue(
            client, models, pictures, size=(256, 256),
            progress=lambda entry: print(entry.get("error", entry["model"])))
    return int(any(entry["status"] == "failed" for entry in report))


if __name__ == "__main__":
    sys.exit(main())
