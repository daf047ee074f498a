"""Compile into Numba's cache from the last kernel to the first, and so meet the job halfway."""

from .signatures import KEYWORD_KERNELS, kernel_of

if __name__ == "__main__":
    for description in reversed(KEYWORD_KERNELS.read_text("utf-8").splitlines()):
        kernel, signature = kernel_of(description)
        kernel.compile(signature)
