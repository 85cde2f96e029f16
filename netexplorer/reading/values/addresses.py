"""One name or mail address, in the spelling that identifies its node."""

import re
import unicodedata

_MAIL = r"[^\s@<>,;:()\"'\[{]{1,200}(?:'[^\s@<>,;:()\"']{1,99})?@[^\s@<>,;()\"']{1,255}"
BARE_ADDRESS = re.compile(rf"(?i)['\"]?(?:mailto:|smtp:)?({_MAIL})['\"]?(?:\s*\([^()]*\))?[;,]?")
NAMED_ADDRESS = re.compile(rf"(?i)(?:<\s*(?:mailto:)?|\[(?:mailto|smtp):)({_MAIL})\s*[>\]]$")
ANY_ADDRESS = re.compile(rf"<({_MAIL})>|({_MAIL})")
_DISPLAYED = re.compile(r"([^<>@]{1,200})<[^<>]+>|[^\s()]+ ?\(([^()@]{1,200})\)")
_NAMED_IN_LIST = re.compile(
    rf'(?:"([^"<>]{{1,200}})"\s*|(?:^|(?<=[,;\x00-\x1f]))([^"<>@,;\x00-\x1f]{{1,200}}))<({_MAIL})>'
)
# How Python prints a list or a set of one.
_ONLY_ITEM = re.compile(r"""(?:\[|(?:frozenset\()?\{)(?:'([^']+)'|"([^"]+)")(?:\]|\}\)?)""")
_INVISIBLE = "\0\ufeff\u200b\u200e\u200f\u202a\u202c"
_PLAIN_SPACES = str.maketrans("\u00a0\u202f", "  ")


def plain_letters(text: str) -> str:
    """Lower case, without accents."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return "".join(char for char in decomposed if not unicodedata.combining(char))


def display_name(text: str) -> str:
    """The name beside a mail address, if there is one."""
    match = _DISPLAYED.fullmatch(text.strip()) if text.count("@") == 1 else None
    return (match[1] or match[2]).strip(' "') if match else ""


def named_addresses(text: str) -> list[tuple[str, str]]:
    """Each address in a list of recipients that has a name beside it, with that name."""
    if name := display_name(text):
        return [(node_name(text), name)]
    found = _NAMED_IN_LIST.findall(text) if "<" in text else []
    named = ((address.lower(), (quoted or bare).strip()) for quoted, bare, address in found)
    return [(address, name) for address, name in named if name]


def node_name(text: str) -> str:
    """Trimmed; a mail address stands for its owner, in lower case."""
    name = text.strip().strip(_INVISIBLE).strip()
    if name.startswith('="') and name.endswith('"'):  # how exports keep 007 from becoming 7
        name = name[2:-1]
    elif name.endswith(("]", "}", "})")) and (only := _ONLY_ITEM.fullmatch(name)):
        name = (only[1] or only[2]).strip()
    if not name.isascii():
        name = unicodedata.normalize("NFC", name.translate(_PLAIN_SPACES))
    if "@" in name and (match := BARE_ADDRESS.fullmatch(name) or NAMED_ADDRESS.search(name)):
        return match[1].lower()
    return name
