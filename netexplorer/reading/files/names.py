"""Members of folders and archives that their name alone rules out."""

import re

_DOCUMENTATION = re.compile(r"(?i)(readme|licen[cs]e|thumbs\.db)(?!.*\.(eml|mbox)$)")
_NO_LOGS = """md pdf png jpg jpeg gif webp heic svg doc docx ppt pptx htm html css js apk vcf vcard
    tgs was mp3 mp4 m4a mov webm 3gp aac amr ogg opus wav msf netexplorer"""
_ENDINGS = tuple(f".{ending}" for ending in _NO_LOGS.split())
_APPLE_MAIL_ATTACHMENT = re.compile(r"(^|/)Data/(\d/)*Attachments/\d+/[\d.]+/")
_X_ARCHIVE = re.compile(
    r"(^|/)(account|(community-)?tweets?|direct-messages?(-group)?(-headers)?|tweets/\d{4}_\d\d)"
    r"(-part\d+)?\.js$"
)
PROJECT_ENDING = ".netexplorer"
PROJECT_MANIFEST = "netexplorer-project.json"


def is_hidden(name: str) -> bool:
    """Left by an operating system or an editor, and not worth a mention."""
    base = name.rpartition("/")[2]
    is_mail = base.lower().endswith(".eml")  # named after its subject, which may begin with a dot
    return base.startswith("._" if is_mail else (".", "~$")) or "__MACOSX" in name


def starts_like_project(head: bytes) -> bool:
    """A zip file begins with the name of its first member."""
    return head.startswith(b"PK\x03\x04") and head[30:].startswith(PROJECT_MANIFEST.encode())


def is_no_data(name: str) -> bool:
    base = name.rpartition("/")[2]
    if base.endswith(".js") and _X_ARCHIVE.search(name):
        return False
    return base.lower().endswith(_ENDINGS) or bool(
        _DOCUMENTATION.match(base) or _APPLE_MAIL_ATTACHMENT.search(name)
    )
