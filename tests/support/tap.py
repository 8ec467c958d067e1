"""Runs a module's test_* functions, each in a fresh folder, and reports them as TAP."""
import os
import sys
import tempfile
import traceback


def main(module):
    tests = [f for name, f in module.items() if name.startswith("test_") and name in (sys.argv[1:] or module)]
    print(f"1..{len(tests)}")
    for number, test in enumerate(tests, 1):
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                test()
                print(f"ok {number} {test.__name__}", flush=True)
            except Exception:
                traceback.print_exc()
                print(f"not ok {number} {test.__name__}", flush=True)
            os.chdir("/")
