"""Hooks for MkDocs. The site takes in the files outside docs/ that the manual links to."""

import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parent.parent
PAGES = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}
_LINK_OUT_OF_DOCS = re.compile(r"\[([^]]*)\]\(\.\./([^)#]+)\)")


def _as_if_in_docs(markdown: str) -> str:
    """A page of the top folder, with its links as a page in docs/ would write them."""
    return re.sub(r"\]\((?!https?:|#)", "](../", markdown).replace("](../docs/", "](")


def on_files(files: Files, config: Any) -> Files:
    for source, page in PAGES.items():
        content = _as_if_in_docs((ROOT / source).read_text("utf-8"))
        files.append(File.generated(config, page, content=content))
    texts = [page.content_string for page in files.documentation_pages()]
    for path in {path for text in texts for _, path in _LINK_OUT_OF_DOCS.findall(text)}:
        if path not in PAGES and (ROOT / path).is_file():
            files.append(File.generated(config, f"source/{path}", abs_src_path=str(ROOT / path)))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    def within_site(link: re.Match[str]) -> str:
        text, path = link.groups()
        return text if (ROOT / path).is_dir() else f"[{text}]({PAGES.get(path, f'source/{path}')})"

    return _LINK_OUT_OF_DOCS.sub(within_site, markdown)
