"""One line of text, cut out of its page."""

from dataclasses import dataclass

from ruletrail.ingest.read.scan.ink.pixels import Grey, Mask, PixelBox


@dataclass(frozen=True, slots=True)
class Row:
    """A strip across all columns of the page, with `base` rows of pixels above its straight baseline."""

    grey: Grey
    ink: Mask
    left: int  # of the strip, on the page
    baseline: float  # on the page
    base: int
    em: float  # pixels

    def box(self, left: int, right: int) -> PixelBox:
        """The place on the page of the type between two columns of the strip."""
        top, bottom = self.baseline - 0.8 * self.em, self.baseline + 0.2 * self.em
        return self.left + left, round(top), self.left + right, round(bottom)
