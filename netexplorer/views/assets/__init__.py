"""The network viewer's script and style, for the app and for the HTML report alike."""

from functools import cache
from importlib.resources import files


@cache
def asset(name: str, package: str = __name__) -> str:
    return (files(package) / name).read_text(encoding="utf-8")


@cache
def viewer_script() -> str:
    """Defines NetworkView, on the vis-network build that pyvis ships. It requests nothing."""
    library = (files("pyvis") / "lib/vis-9.1.2/vis-network.min.js").read_text(encoding="utf-8")
    library = library.partition("//# sourceMappingURL")[0]
    wrapped = f"const vis = {{}};\n(function (exports, module) {{\n{library}\n}})(vis, {{}});\n"
    parts = ("labels", "panel", "legend", "replay", "folding", "search", "toolbar", "view")
    return wrapped + "\n".join(asset(f"{part}.js") for part in parts)
