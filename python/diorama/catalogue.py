"""Renders a folder of models on a cluster or a pool of processes."""
import os
import time
import uuid
from collections.abc import Callable
from operator import itemgetter
from pathlib import Path
from queue import SimpleQueue
from typing import Any, Protocol

import diorama

Entry = dict[str, Any]


class Client(Protocol):
    """A Dask client, or an executor of `concurrent.futures`."""

    @property
    def submit(self) -> Callable[..., Any]: ...


def _find_models(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise NotADirectoryError(f"{folder}: is no folder of models")
    return sorted(path for path in folder.rglob("*")
                  if diorama.is_model_file_name(path) and not path.is_dir()
                  and not any(part.startswith(".") for part in path.relative_to(folder).parts))


def _is_finished(model: Path, picture: Path) -> bool:
    """A picture is renamed into place, so one that exists is whole."""
    try:
        return picture.stat().st_mtime_ns >= model.stat().st_mtime_ns
    except OSError:
        return False


def _render_model(model: Path, output: Path, settings: dict[str, Any], _run: str) -> Entry:
    """`_run` differs each time, or Dask would answer a repeated call from its memory."""
    start = time.monotonic()
    try:
        scene = diorama.load(model)
        picture = diorama.render(scene, **settings)
        output.parent.mkdir(parents=True, exist_ok=True)
        picture.save(output)
    except (diorama.Error, OSError) as error:
        return {"status": "failed", "error": str(error)}
    return {"status": "done", "outputs": [str(output)], "ms": 1000 * (time.monotonic() - start),
            "warnings": scene.warnings + picture.warnings}


def render_catalogue(client: Client, models: str | os.PathLike[str],
                     pictures: str | os.PathLike[str], *, overwrite: bool = False,
                     progress: Callable[[Entry], object] | None = None,
                     **settings: Any) -> list[Entry]:
    """Draws each model below `models` as `pictures`/NAME.png, with `Renderer.render`'s settings.

    Returns the report of `diorama batch`, sorted by model, and hands each entry to `progress` as
    it ends. A picture that is newer than its model's file is skipped, unless `overwrite` is set.
    All workers must see both folders under the same names.
    """
    source, target = Path(models).resolve(), Path(pictures).resolve()
    report: list[Entry] = []

    def note(model: Path, entry: Entry) -> None:
        report.append({"model": str(model), **entry})
        if progress:
            progress(report[-1])

    ended: SimpleQueue[tuple[Path, Any]] = SimpleQueue()
    running = {}
    run = uuid.uuid4().hex
    for model in _find_models(source):
        output = target / f"{model.relative_to(source)}.png"
        if not overwrite and _is_finished(model, output):
            note(model, {"status": "skipped", "outputs": [str(output)]})
            continue
        running[model] = client.submit(_render_model, model, output, settings, run)
        running[model].add_done_callback(lambda task, model=model: ended.put((model, task)))
    while running:
        model, task = ended.get()
        del running[model]
        try:
            entry = task.result()
        except (TypeError, ValueError):
            raise  # The settings are wrong, for every model.
        except Exception as error:  # Each kind of client has its own for a worker that died.
            entry = {"status": "failed", "error": f"{model}: {error!r}"}
        note(model, entry)
    return sorted(report, key=itemgetter("model"))
