"""Keep the Japanese catalogues in step with the source.

    python build/messages.py [PATH...]      list what is untranslated or inconsistent; exit 1 if anything is
    python build/messages.py --add NAME     add the JSON object {message: translation} on standard input to NAME.po
    python build/messages.py --prune        drop translations that no source file uses

In --add, "context|message" gives a message its pgettext context.
"""

import argparse
import ast
import json
import string
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
LOCALE = ROOT / "resources" / "locale" / "ja"
KEYWORDS = ("_", "N_", "pgettext")

Key = tuple[str, str]


def marked(file: Path) -> Iterator[Key]:
    """Babel's own extractor misses calls inside f-strings."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in KEYWORDS:
            texts = [str(argument.value) for argument in node.args if isinstance(argument, ast.Constant)]
            if len(texts) == len(node.args):
                yield (texts[0] if len(texts) > 1 else "", texts[-1])


def used(paths: list[Path]) -> dict[Key, Path]:
    files = [file for path in paths for file in ([path] if path.is_file() else sorted(path.rglob("*.py")))]
    return {key: file for file in files for key in marked(file)}


def read(path: Path) -> dict[Key, str]:
    if not path.exists():
        return {}
    with path.open("rb") as file:
        return {(item.context or "", str(item.id)): str(item.string) for item in read_po(file) if item.id}


def write(path: Path, translations: dict[Key, str]) -> None:
    catalog = Catalog(locale="ja")
    for (context, message), translation in translations.items():
        catalog.add(message, translation, context=context or None).flags.clear()
    with path.open("wb") as file:
        file.write(b'msgid ""\nmsgstr ""\n"Language: ja\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n\n')
        write_po(file, catalog, width=0, omit_header=True, sort_output=True)


def placeholders(text: str) -> set[str]:
    return {name for _text, name, _spec, _conversion in string.Formatter().parse(text) if name is not None}


def problems(paths: list[Path]) -> Iterator[str]:
    catalogues = {path.name: read(path) for path in sorted(LOCALE.glob("*.po"))}
    for key, file in used(paths).items():
        found = {name: catalogue[key] for name, catalogue in catalogues.items() if catalogue.get(key)}
        shown = json.dumps("|".join(filter(None, key)), ensure_ascii=False)
        if not found:
            yield f"{file.name}: untranslated: {shown}"
        elif len(set(found.values())) > 1:
            yield f"{file.name}: translated in two ways: {shown} {found}"
        elif any(placeholders(text) != placeholders(key[1]) for text in found.values()):
            yield f"{file.name}: placeholders differ: {shown}"


def add(name: str, additions: dict[str, str]) -> None:
    path = LOCALE / f"{name}.po"
    others = {key: text for other in LOCALE.glob("*.po") if other != path for key, text in read(other).items()}
    translations = read(path)
    for text, translation in additions.items():
        context, bar, message = text.partition("|")
        key = (context, message) if bar else ("", text)
        if key not in others:
            translations[key] = translation
        elif others[key] != translation:
            print(f"already translated as {others[key]} (reword it or give it a context): {text}")
    write(path, translations)


def prune() -> None:
    wanted = used([ROOT / "app"])
    for path in sorted(LOCALE.glob("*.po")):
        write(path, {key: text for key, text in read(path).items() if wanted.pop(key, None)})


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, default=[ROOT / "app"])
    parser.add_argument("--add", metavar="NAME")
    parser.add_argument("--prune", action="store_true")
    options = parser.parse_args()
    if options.add:
        add(options.add, json.loads(sys.stdin.buffer.read()))
    elif options.prune:
        prune()
    elif found := list(problems(options.paths)):
        print("\n".join(found))
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
