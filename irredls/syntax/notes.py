"""What the reader of a table must be told about how its configuration was read."""


class Notes:
    """`printed` notes go with the table. `asides` concern only the typist, and go to stderr."""

    def __init__(self, pair_coupling: str | None = None) -> None:
        self.printed: list[str] = []
        self.asides: list[str] = []
        self.two_j: int | None = None  # if the text names the J of a level
        self.inner_js: list[tuple[str, int]] = []  # in jj coupling, 2J after some subshells
        # In pair coupling a label's marks are kept, and otherwise set aside.
        self.pair_coupling = pair_coupling
        self.core_j: int | None = None
        self.outer_j: int | None = None
        self.letter = ""

    def add(self, note: str) -> None:
        if note not in self.printed:
            self.printed.append(note)

    def aside(self, note: str) -> None:
        self.asides.append(note)

    def set_aside(self, text: str, what: str, advice: str = "") -> None:
        shown = " ".join(text.encode("ascii", "ignore").decode().split())[:30]
        self.add(f"Set aside: {what}, '{shown}'{advice and '; '}{advice}.")
