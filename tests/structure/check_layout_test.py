"""Shows on small trees that each rule of check_layout.py can fail, and what each allows."""

import tempfile
import unittest
from pathlib import Path

from check_layout import MOST_FILES, problems


def problems_of(files: dict[str, str]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "lifetest")
        for name, text in files.items():
            (library / name).parent.mkdir(parents=True, exist_ok=True)
            (library / name).write_text(text, encoding="utf-8")
        return list(problems(library))


def including(file: str, included: str) -> dict[str, str]:
    return {file: f"#include <lifetest/{included}>\n"}


class Rules(unittest.TestCase):
    def allows(self, files: dict[str, str]) -> None:
        self.assertEqual(problems_of(files), [])

    def refuses(self, files: dict[str, str], reason: str) -> None:
        found = problems_of(files)
        self.assertEqual(len(found), 1, found)
        self.assertIn(reason, found[0])

    def test_order(self) -> None:
        self.allows(including("models/a.hpp", "model/b.hpp"))
        self.allows(including("core/a.hpp", "core/detail/b.hpp"))
        self.allows(including("numerics/search/a.hpp", "numerics/b.hpp"))
        self.allows(including("lifetest.hpp", "io/b.hpp"))
        self.allows({"core/a.hpp": "#include <vector>\n"})
        self.refuses(including("model/a.hpp", "models/b.hpp"), "earlier folders")
        self.refuses(including("core/detail/a.ipp", "io/detail/b.hpp"), "earlier folders")
        self.refuses(including("numerics/a.hpp", "numerics/search/b.hpp"), "earlier folders")
        self.refuses(including("io/a.hpp", "lifetest.hpp"), "earlier folders")
        self.refuses({"core/a.hpp": '#  include "../io/b.hpp"\n', "io/b.hpp": ""}, "earlier folders")
        self.refuses({"core/a.hpp": '#include "lifetest/io/b.hpp"\n'}, "earlier folders")

    def test_unlisted_folder(self) -> None:
        self.refuses({"extras/a.hpp": ""}, "no place in the order")
        self.refuses({}, "no files")

    def test_engines(self) -> None:
        self.allows(including("engines/a.hpp", "engines/nested/b.hpp"))
        self.allows(including("engines/a.hpp", "models/b.hpp"))
        self.allows(including("compiled/a.cpp", "engines/lattice/b.hpp"))
        self.allows(including("engines/nested/a.hpp", "engines/nested/b.hpp"))
        self.allows(including("engines/nested/a.hpp", "engines/b.hpp"))
        self.allows(including("engines/nested/a.hpp", "model/b.hpp"))
        self.refuses(including("estimation/detail/a.hpp", "engines/nested/b.hpp"), "inside an engine")
        self.refuses(including("engines/nested/a.hpp", "engines/lattice/b.hpp"), "the other")
        self.refuses(including("engines/lattice/a.hpp", "engines/nested/b.hpp"), "the other")
        self.refuses(including("engines/lattice/a.hpp", "models/detail/b.hpp"), "through the interface")

    def test_folder_size(self) -> None:
        full = {f"core/detail/{i}.hpp": "" for i in range(MOST_FILES)}
        self.allows({**full, "core/a.hpp": ""})
        self.refuses({**full, "core/detail/a.hpp": ""}, "at most")

    def test_engine_names(self) -> None:
        self.allows({"estimation/detail/a.hpp": "lattice", "diagnostics/a.hpp": "// For nested models."})
        for text in ("bool on_lattice;", "// Multivariate.", "detail::nested_posterior p;", "int as_nested_law;"):
            self.refuses({"io/report/a.hpp": text}, "name an engine")


if __name__ == "__main__":
    unittest.main()
