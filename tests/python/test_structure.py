"""The source's dependencies run one way."""

import re
import unittest

from support import SOURCE

# A folder may include only those before it.
ORDER = (
    "materials mesh kernels host/support host/storage host/model host/user host/validation host/deck host/parallel "
    "host/solver host/output host/checkpoint host/point host/report host/embankment host/layered host/bench host/run "
    "host/library host/cli"
).split()


def folder_of(path):
    return next(folder for folder in ORDER if path.startswith(folder + "/"))


def includes():
    for top in "materials", "mesh", "kernels", "host":
        for file in (SOURCE / top).rglob("*.[ch]pp"):
            for included in re.findall(r'#include "((?:materials|mesh|kernels|host)/.*)"', file.read_text()):
                yield str(file.relative_to(SOURCE)), included


class Structure(unittest.TestCase):
    def test_a_folder_includes_only_those_before_it(self):
        pairs = list(includes())
        self.assertGreater(len(pairs), 500)
        self.assertEqual(
            [pair for pair in pairs if ORDER.index(folder_of(pair[1])) > ORDER.index(folder_of(pair[0]))], []
        )

    def test_only_the_solver_sees_the_kernels(self):
        users = {folder_of(file) for file, included in includes() if included.startswith("kernels/")}
        self.assertEqual(users, {"kernels", "host/solver"})


if __name__ == "__main__":
    unittest.main()
