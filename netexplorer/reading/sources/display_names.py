"""Mentions that give a display name, in an export that knows its authors by user name only."""

import re
from collections import defaultdict
from collections.abc import Iterable

_MENTION = re.compile(r"@([^\s@]{1,40})((?: [^\s@]{1,25}){0,2})")
_CLOSING = ".,:;!?)*~`'\""
_CROWDS = ("everyone", "here")


def unknown_mentions(texts: Iterable[str], user_names: set[str]) -> set[str]:
    """Those that are no user name. `@Ben Oak` is someone other than the user `ben`."""
    mentions = {(first, *rest.split()) for text in texts for first, rest in _MENTION.findall(text)}
    # A word that opens a sentence follows several names, or is also seen in lower case.
    follows = defaultdict(set)
    for first, *rest in mentions:
        for word in rest:
            follows[word.rstrip(_CLOSING)].add(first)
    exact = tuple(f"{name} " for name in user_names)
    known = {name.casefold() for name in user_names} | {*_CROWDS}

    def is_surname(word: str) -> bool:
        is_capitalised = word[:1].isupper() and word[1:].islower() and word.isalpha()
        return is_capitalised and word.lower() not in follows and len(follows[word]) < 3

    found = set()
    for words in mentions:
        if f"{' '.join(words)} ".startswith(exact) or words[0].rstrip(_CLOSING) in _CROWDS:
            continue
        name = [words[0]]
        for word in words[1:]:
            if name[-1].endswith(tuple(_CLOSING)) or not is_surname(word.rstrip(_CLOSING)):
                break
            name.append(word)
        written = re.sub(r"#\d{4}$|['’]s$", "", " ".join(name).rstrip(_CLOSING))
        if any(map(str.isalnum, written)) and written.casefold() not in known:
            found.add(written)
    return found
