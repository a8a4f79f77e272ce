"""Check and compile the Korean catalogue.

    catalogue.py check [PATH...]   list what is missing (under PATH), unused or inconsistent
    catalogue.py compile           write the .mo file that Django reads

The catalogue is the union of labunc/locale/ko/*.po, one file for each part of the product.
"""

import io
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

ROOT = Path(__file__).resolve().parent.parent
KOREAN = ROOT / "labunc/locale/ko"
KEYWORDS = {
    **DEFAULT_KEYWORDS,
    "gettext_lazy": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}
PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|%%")

Key = tuple[str | None, str]


def _singular(text: str | tuple[str, ...] | list[str] | None) -> str:
    return text if isinstance(text, str) else (text or [""])[0]


def translations() -> Iterator[tuple[Path, Message]]:
    for path in sorted(KOREAN.glob("*.po")):
        with path.open("rb") as file:
            yield from ((path, message) for message in read_po(file, locale="ko") if message.id)


def used_messages() -> dict[Key, Path]:
    from django.utils.translation.template import templatize

    sources = [*ROOT.glob("labunc/**/*.py"), *ROOT.glob("apps/**/*.py")]
    templates = [path for path in ROOT.glob("templates/**/*.*") if path.is_file()]
    used: dict[Key, Path] = {}
    for path in sources + templates:
        text = path.read_text(encoding="utf-8")
        if path.suffix != ".py":
            # Python's tokenizer would trip over the template's indentation.
            text = "\n".join(line.strip() for line in templatize(text).splitlines())
        for _, message, _, context in extract("python", io.BytesIO(text.encode()), KEYWORDS):
            used.setdefault((context, _singular(message)), path.relative_to(ROOT))
    return used


def problems(only: list[str]) -> Iterator[str]:
    used = used_messages()
    seen: dict[Key, Path] = {}
    for path, message in translations():
        english, korean = _singular(message.id), _singular(message.string)
        key = (message.context, english)
        if key in seen:
            yield f"{path.name}: also in {seen[key].name}: {english!r}"
        elif key not in used:
            yield f"{path.name}: not used: {english!r}"
        elif not korean or message.fuzzy:
            yield f"{path.name}: not translated: {english!r}"
        elif set(PLACEHOLDER.findall(english)) != set(PLACEHOLDER.findall(korean)):
            yield f"{path.name}: placeholders differ: {english!r}"
        seen[key] = path
    for (context, english), source in used.items():
        if (context, english) not in seen and (not only or str(source).startswith(tuple(only))):
            yield f"{source}: missing: {english!r}" + (f" (context {context})" if context else "")


def compile_catalogue() -> None:
    catalogue = Catalog(locale="ko", fuzzy=False)
    for _, message in translations():
        catalogue[message.id] = message
    compiled = io.BytesIO()
    write_mo(compiled, catalogue)
    target = KOREAN / "LC_MESSAGES/django.mo"
    target.parent.mkdir(exist_ok=True)
    # In one step, as a running server or test may be reading it.
    unfinished = target.with_name(f"{os.getpid()}.mo")
    unfinished.write_bytes(compiled.getvalue())
    unfinished.replace(target)


def main(arguments: list[str]) -> int:
    if arguments == ["compile"]:
        compile_catalogue()
        return 0
    if arguments[:1] != ["check"]:
        print(__doc__, file=sys.stderr)
        return 2
    found = list(problems(arguments[1:]))
    print(*found, f"Korean catalogue: {len(found)} problems", sep="\n")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
