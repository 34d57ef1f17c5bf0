from engine.numeric import half_up, round_half_up
from engine.scales import Scale


def counted(count: int, noun: str) -> str:
    """'1 answer', '2,400 answers'."""
    plural = noun[:-1] + "ies" if noun.endswith("ry") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"


def printable(text: str) -> str:
    """One line with no control characters, for a header or a terminal."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def folded(text: str) -> str:
    """The same for texts that differ only in case and spacing."""
    return " ".join(text.casefold().split())


def answer(value: object) -> str:
    """A rating: a number, a term, or shares of terms."""
    if isinstance(value, dict):
        return ", ".join(f"{share:.0%} {term}" for term, share in value.items())
    return f"{round(value, 2):g}" if isinstance(value, float) else "–" if value is None else str(value)


def percent(share: float) -> str:
    """Never rounds a doubt away to 0% or 100%."""
    if 1e-9 < share < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 - 1e-9 else f"{share:.0%}"


def rating_in_words(rating: float, scale: Scale) -> str:
    """A worded scale shows the nearest term, as its positions mean nothing to a reader."""
    return f"{half_up(10 * rating) / 10:.1f}" if scale.numeric else scale.terms[int(round_half_up(rating)) - 1]


def rpn_text(rpn: float) -> str:
    """A product of means has decimals, which matter only while it is small."""
    return f"{half_up(rpn):,}" if rpn >= 30 else f"{half_up(10 * rpn) / 10:g}"
