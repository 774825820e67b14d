"""`python -m denot`, and the `denot` script."""

import gc
import sys


def start() -> None:
    # Modules live until the end, so the cycle collector need not look at them, then or at exit.
    gc.disable()
    try:
        import denot.cli.run  # noqa: F401
        from denot.cli.main import main
    except KeyboardInterrupt:
        sys.exit(130)
    gc.freeze()
    gc.enable()
    sys.exit(main())


if __name__ == "__main__":
    start()
