"""Compare pictures."""
from pathlib import Path

import numpy as np
from PIL import Image


def rms_difference(first: Path, second: Path) -> float:
    """In levels of 255, over red, green and blue."""
    a, b = (np.asarray(Image.open(path).convert("RGB"), float) for path in (first, second))
    return float(np.sqrt(np.mean((a - b) ** 2)))
