import subprocess
import sys
from pathlib import Path

from babel.messages.pofile import read_po

from santei import i18n


def test_every_message_has_one_japanese_translation_with_the_same_placeholders():
    tool = Path(__file__).parents[1] / "build" / "messages.py"
    done = subprocess.run([sys.executable, "-X", "utf8", tool], capture_output=True, encoding="utf-8", check=False)
    assert (done.stdout, done.stderr, done.returncode) == ("", "", 0)


def test_the_catalogue_is_read_as_babel_reads_it():
    with i18n.CATALOGUE.open("rb") as file:
        expected = {(item.context or "", item.id): item.string for item in read_po(file) if item.id}
    assert i18n.japanese() == expected
