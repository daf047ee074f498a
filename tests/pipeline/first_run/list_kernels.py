"""Print the kernels that a first `complete` compiles. This makes pipeline/first_run/keyword_kernels.jsonl."""

import os
import tempfile
from pathlib import Path

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.setdefault("NUMBA_CACHE_DIR", scratch)
        from numba.core import event

        import happygraph
        from happygraph.core.compiled import compile_watch
        from happygraph.pipeline.first_run.signatures import described

        class Lister(event.Listener):
            def on_start(self, started):
                if compile_watch.depth == 1:
                    print(described(started.data["dispatcher"], started.data["args"]))

            def on_end(self, ended):
                pass

        event.register("numba:compile", Lister())
        happygraph.complete(Path(__file__).parents[3] / "examples/savedrecs.txt", Path(scratch, "done.txt"))
