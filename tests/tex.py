"""Run real TeX."""

import subprocess

# After this, and after any floats, the text of the PDF has "Done.". A run of TeX is slow to start.
PAGE_END = "\n\\clearpage Done.\\clearpage\n"


def compiled(directory, source):
    """The text of the PDF, after one run with nothing in the margin."""
    (directory / "main.tex").write_text(source, encoding="ascii")
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "main.tex"]
    status = subprocess.run(command, cwd=directory, capture_output=True).returncode
    log = (directory / "main.log").read_text(errors="replace")
    assert status == 0, log[-1500:]
    assert "Overfull" not in log, log[log.index("Overfull") :][:600]
    assert "widths have changed" not in log and "same identifier" not in log
    return subprocess.check_output(["pdftotext", "main.pdf", "-"], cwd=directory, encoding="utf-8")


def document(body, preamble="", kind="{article}", packages="amsmath"):
    head = rf"\documentclass{kind}\usepackage{{{packages}}}{preamble}"
    return f"{head}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
