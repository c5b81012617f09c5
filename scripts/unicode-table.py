"""Writes the table of Unicode's canonical forms, from Python's copy of the Unicode Character Database.

    python3 scripts/unicode-table.py > src/BoundedChoice/Data/canonical-forms.txt

A line has, in hexadecimal: a character, its combining class, 1 if it is composed again, and what it decomposes into.
"""

import sys
import unicodedata


def line_for(code: int) -> str | None:
    letter = chr(code)
    mapping = unicodedata.decomposition(letter)
    parts = [] if mapping.startswith("<") else mapping.split()
    if not parts and not unicodedata.combining(letter):
        return None

    is_composed = len(parts) == 2 and unicodedata.normalize("NFC", letter) == letter
    return " ".join([f"{code:X}", f"{unicodedata.combining(letter):X}", f"{is_composed:d}", *parts])


print(f"# Unicode {unicodedata.unidata_version}; made by scripts/unicode-table.py")
for line in filter(None, map(line_for, range(sys.maxunicode + 1))):
    print(line)
