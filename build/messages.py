"""Keep the Japanese catalogue in step with the source.

python build/messages.py            list what is untranslated, mistranslated or unused; exit 1 if anything is
python build/messages.py --update   add new messages to the catalogue, to be translated there, and drop unused ones
"""

import argparse
import ast
import string
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
CATALOGUE = ROOT / "resources" / "locale" / "ja.po"
KEYWORDS = ("_", "N_", "pgettext")

Key = tuple[str, str]  # context and message


def marked(file: Path) -> Iterator[Key]:
    """Babel's own extractor misses calls inside f-strings."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in KEYWORDS:
            texts = [str(argument.value) for argument in node.args if isinstance(argument, ast.Constant)]
            if len(texts) == len(node.args):
                yield (texts[0] if len(texts) > 1 else "", texts[-1])


def used() -> dict[Key, Path]:
    return {key: file for file in sorted((ROOT / "app").rglob("*.py")) for key in marked(file)}


def read() -> dict[Key, str]:
    with CATALOGUE.open("rb") as file:
        return {(item.context or "", str(item.id)): str(item.string) for item in read_po(file) if item.id}


def write(translations: dict[Key, str]) -> None:
    catalog = Catalog(locale="ja")
    for (context, message), translation in translations.items():
        catalog.add(message, translation, context=context or None).flags.clear()
    with CATALOGUE.open("wb") as file:
        file.write(b'msgid ""\nmsgstr ""\n"Language: ja\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n\n')
        write_po(file, catalog, width=0, omit_header=True, sort_output=True)


def placeholders(text: str) -> set[str]:
    return {name for _text, name, _spec, _conversion in string.Formatter().parse(text) if name is not None}


def problems(wanted: dict[Key, Path], translations: dict[Key, str]) -> Iterator[str]:
    for key, file in wanted.items():
        if not translations.get(key):
            yield f"{file.name}: untranslated: {key[1]}"
        elif placeholders(translations[key]) != placeholders(key[1]):
            yield f"{file.name}: placeholders differ: {key[1]}"
    yield from (f"unused: {message}" for _context, message in sorted(translations.keys() - wanted.keys()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--update", action="store_true")
    update, wanted, translations = parser.parse_args().update, used(), read()
    if update:
        translations = {key: translations.get(key, "") for key in wanted}
        write(translations)
    found = list(problems(wanted, translations))
    sys.stdout.writelines(f"{line}\n" for line in found)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
