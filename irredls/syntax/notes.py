"""What the reader of a table must be told about how its configuration was read."""


class Notes:
    """`printed` notes go with the table. `asides` concern only the typist, and go to stderr."""

    def __init__(self) -> None:
        self.printed: list[str] = []
        self.asides: list[str] = []
        self.two_j: int | None = None  # if the text names the J of a level

    def add(self, note: str) -> None:
        if note not in self.printed:
            self.printed.append(note)

    def aside(self, note: str) -> None:
        self.asides.append(note)

    def set_aside(self, text: str, what: str) -> None:
        shown = " ".join(text.encode("ascii", "ignore").decode().split())[:30]
        self.add(f"Set aside: {what}, '{shown}'.")
