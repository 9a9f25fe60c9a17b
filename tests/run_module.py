"""run_module.py NAME: runs a module of tests for CTest, whose only way to hear of a skip is the exit status."""
import sys
import unittest

SOME_SKIPPED = 77  # SKIP_RETURN_CODE in CMakeLists.txt


def main(module):
    result = unittest.main(module, argv=[module], exit=False).result
    for test, reason in result.skipped:
        print(f"Skipped {test.id()}: {reason}")  # scripts/test repeats these lines
    if not result.wasSuccessful() or not (result.testsRun or result.skipped):
        return 1
    return SOME_SKIPPED if result.skipped else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
