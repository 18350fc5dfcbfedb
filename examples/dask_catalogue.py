"""Render a thumbnail of every model in a folder, spread over a Dask cluster.

    python3 dask_catalogue.py SCHEDULER_ADDRESS MODELS THUMBNAILS

All workers must see both folders under the same names.
"""
import sys
from collections.abc import Iterator
from pathlib import Path

from distributed import Client, KilledWorker, as_completed

import diorama


def render_thumbnail(model: Path, picture: Path) -> None:
    """Runs on a worker. `diorama.render` keeps one renderer in each process."""
    picture.parent.mkdir(parents=True, exist_ok=True)
    diorama.render(diorama.load(model), size=(256, 256)).save(picture)


def render_catalogue(client: Client, models: Path, pictures: Path) -> Iterator[tuple[Path, str]]:
    """Yields each model as it ends, with an error or an empty string.

    Dask gives the models of a worker that dies to the others. A picture is renamed into place,
    so one that exists is whole.
    """
    tasks = {}
    for model in sorted(filter(diorama.is_model_file_name, models.rglob("*"))):
        picture = pictures / f"{model.relative_to(models)}.png"
        if not picture.exists():
            tasks[client.submit(render_thumbnail, model, picture)] = model
    for task in as_completed(tasks):
        try:
            task.result()
            error = ""
        except (diorama.Error, KilledWorker) as failure:
            error = str(failure)
        yield tasks.pop(task), error


def main() -> int:
    address, models, pictures = sys.argv[1:]
    failures = 0
    with Client(address) as client:
        for model, error in render_catalogue(client, Path(models).resolve(),
                                             Path(pictures).resolve()):
            print(error or model)
            failures += bool(error)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
