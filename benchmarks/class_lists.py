"""Times the readers of class lists on the texts that cost them most.

    python benchmarks/class_lists.py

Anyone may paste a list, so none that fits in a frame may keep a server's thread for long. This fails if
a pasted list takes a second of CPU, or an uploaded web page two.
"""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from hatroom_server import RosterError
from hatroom_server.roster.pasted import read_pasted_list
from hatroom_server.roster.reading import ClassList, read_uploaded_list

PASTED = {
    "one name": "Ada\n" * 2_000,
    "long names that begin alike": "".join(f"{'x' * 36}{n:04}\n" * 2 for n in range(799)),
    "accents out of order": "a" + "\u0301" * 16_000 + "\u0323" * 16_000,
    "a wide heading row": "Name,ID," * 50 + "\n" + "".join(f"A{n}\n" for n in range(2_000)),
    "wide rows": "Name," * 100 + "\n" + ("ﷺ," * 100 + "\n") * 160,
}
REPEATED_IN_A_PAGE = ("<a ", "<!--", "<tr><td>A", "<table>", "<td colspan=9999 rowspan=9999>")


def within(limit: float, name: str, read: Callable[[], ClassList]) -> bool:
    began = time.process_time()
    with suppress(RosterError):
        read().sure_entries()
    seconds = time.process_time() - began
    print(f"{seconds:5.2f} s  {name}")
    return seconds < limit


def main() -> None:
    passed = [within(1, name, partial(read_pasted_list, text, True)) for name, text in PASTED.items()]
    for markup in REPEATED_IN_A_PAGE:
        page = f"<table><tr>{markup * 50_000}".encode()
        passed.append(within(2, f"a page of {markup}", partial(read_uploaded_list, page, "list.xls")))
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
