"""The words in which people rate, and how high each stands on a ladder of five steps."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from fmeaweb.formats.worksheet.headings import fold

ROMAN = ("I", "II", "III", "IV", "V", "VI")
LETTERS = "ABCDEF"

# These say high or low without saying of what.
_LEVELS = {
    0.5: "extremely_low el",
    1: """very_low vl v_low lowest minimal minima minimo sehr_gering sehr_niedrig tres_faible muy_baja muy_bajo
        muito_baixa muito_baixo molto_bassa molto_basso cok_dusuk sangat_rendah bardzo_niskie bardzo_niski bardzo_niska
        очень_низкая очень_низкий очень_низкое 极低 很低 極低 매우_낮음""",
    2: """low l lo small gering niedrig klein faible bas basse baja bajo baixa baixo bassa basso dusuk rendah kecil
        niski niskie niska male maly laag низкая низкий низкое 低 小 低い 较低 낮음 하""",
    2.5: "medium_low ml moderately_low",
    3: """medium m med mid moderate mod average mittel massig moyen moyenne modere moderee media medio moderada moderado
        moderata moderato orta sedang menengah sredni srednie srednia umiarkowany middel gemiddeld средняя средний
        среднее 中 中等 中程度 보통 중간 중""",
    3.5: "medium_high mh moderately_high",
    4: """high h hi large hoch gross eleve elevee fort forte haut haute alta alto elevata elevato yuksek tinggi besar
        wysoki wysokie wysoka duze duzy hoog высокая высокий высокое 高 大 高い 较高 높음 상""",
    5: """very_high vh v_high highest sehr_hoch tres_eleve tres_elevee tres_forte muy_alta muy_alto muito_alta
        muito_alto molto_alta molto_alto cok_yuksek sangat_tinggi bardzo_wysokie bardzo_wysoki bardzo_wysoka
        очень_высокая очень_высокий очень_высокое 极高 很高 極高 매우_높음""",
    5.2: "extremely_high eh extreme extrem extrema extremo",
}
_CRITICAL = """critical crit kritisch critique critica critico kritik kritis krytyczny krytyczne критическая критический
    критическое 严重 嚴重 치명적"""
_OWN = {
    "S": {
        0.5: "none no_effect no_impact no_harm",
        1: """negligible insignificant trivial cosmetic very_minor least best vernachlassigbar unbedeutend negligeable
            insignificante despreciable desprezivel trascurabile onemsiz незначительная незначительное 可忽略""",
        1.5: "slight",
        2: "minor leicht geringfugig mineur mineure menor leve minore lieve hafif ringan 轻微 轻度 軽微 경미",
        2.5: "marginal",
        3.4: "significant considerable erheblich significativo significativa",
        3.6: "serious ernst serio seria ciddi serius powazny серьезная серьезное 심각",
        4: "major schwer schwerwiegend majeur majeure mayor maior maggiore berat 重大",
        4.3: "severe grave severa severo",
        5.1: _CRITICAL,
        5.3: "hazardous",
        5.5: """catastrophic fatal disastrous blocker worst most_severe katastrophal catastrophique catastrofica
            catastrofico felaket katastrofalny катастрофическая катастрофическое 灾难性 致命 致命的 破局的""",
    },
    "O": {
        0.5: "incredible impossible never almost_never extremely_improbable unvorstellbar",
        0.8: "very_unlikely highly_unlikely extremely_unlikely extremely_remote very_rare sehr_selten tres_rare",
        1: "improbable unwahrscheinlich improbabile improvavel",
        1.2: "rare rarely selten rara raro nadir jarang rzadko редко 罕见 极少 まれ",
        1.8: "remote remota remoto fernliegend",
        2: "unlikely seldom uncommon infrequent peu_probable poco_probable pouco_provavel poco_probabile маловероятно",
        3: """possible occasional occasionally sometimes moglich gelegentlich occasionnel posible ocasional possivel
            possibile occasionale mungkin mozliwe возможно 可能 偶尔 有时 時々 가끔""",
        4: "likely probable reasonably_probable wahrscheinlich provavel probabile olasi вероятно 很可能",
        4.3: "common often",
        4.6: "very_likely highly_likely sehr_wahrscheinlich tres_probable muy_probable muito_provavel molto_probabile",
        4.8: "frequent frequently haufig frecuente frequente sering czesto часто 频繁 经常 頻繁 자주",
        5: "almost_certain near_certain very_frequent fast_sicher quasi_certain casi_seguro quase_certo quasi_certo",
        5.1: _CRITICAL,
        5.5: "certain always constant",
    },
    "D": {
        0.5: "certain obvious immediate",
        1: "almost_certain very_easy excellent sehr_leicht tres_facile muy_facil",
        2: "easy good likely leicht gut facile facil kolay mudah 容易 쉬움",
        3: "fair possible partial",
        4: "hard difficult poor unlikely schwer schwierig difficile dificil zor sulit 困难 困難 어려움",
        4.5: "very_hard very_difficult very_poor remote rare very_unlikely",
        4.8: "very_remote almost_impossible",
        5: "impossible undetectable not_detectable cannot_detect unmoglich indetectable",
    },
}
_CODE = r"[SOPLFDCI]?-?(\d{1,2}(?:[.,]\d+)?)|(?:[SOPL]-)?(VI|IV|V|I{1,3}|[A-F])"
_CODE_FIRST = re.compile(
    rf"(?:(?i:cat(?:egory|\.)?|class|level) )?(?:{_CODE})(?:(?:\s*[:=(.)]|\s+[-–—]|[-–—](?=\w{{3}})|\s)\s*(\D.*))?",
    re.S,
)
_CODE_LAST = re.compile(rf"(\D+?)\s*(?:\(\s*(?:{_CODE})\s*\)|(?:\s[-–]|[:=])\s*(\d+))(.*)", re.DOTALL)
_EXPLAINS = re.compile(r"\s*[(:;,.\n（]|\s[-–—]|[–—]\s")
_BETWEEN = re.compile(r"\s*(?:[-–—/~]|\bto\b)\s*")


class Said(NamedTuple):
    """What a cell such as "II - Critical", "High (few checks)" or "B" says."""

    code: str  # a number, a letter or a Roman numeral
    word: str  # as it is written

    @property
    def key(self) -> str:
        return self.code or plain(self.word)


@lru_cache(maxsize=20_000)
def plain(text: str) -> str:
    return " ".join(re.findall(r"\w+", fold(text)))


@cache
def _heights(factor: str) -> dict[str, float]:
    steps = [*_LEVELS.items(), *_OWN.get(factor, {5.1: _CRITICAL}).items()]
    return {plain(word.replace("_", " ")): height for height, words in steps for word in words.split()}


def is_a_level(word: str) -> bool:
    return height(word, "") is not None


def ends_of(word: str, factor: str) -> list[str]:
    """The two words of "Medium-High". Nothing for any other text."""
    ends = [plain(end) for end in _BETWEEN.split(word)]
    return ends if len(ends) == 2 and all(end in _heights(factor) for end in ends) else []


def height(word: str, factor: str) -> float | None:
    if ends := ends_of(word, factor):
        return sum(_heights(factor)[end] for end in ends) / 2
    return _heights(factor).get(plain(word))


def is_a_rating_word(word: str) -> bool:
    return any(height(word, factor) is not None for factor in _OWN)


@lru_cache(maxsize=20_000)
def said(text: str) -> Said:
    text = re.sub(r"^[^\w<>≤≥~+.,#?−-]+|[^\w)%?+]+$", "", text[:300])  # without a coloured dot, say
    if first := _CODE_FIRST.fullmatch(text):
        word = _before_its_reason(first[3] or "")
        # "A short" and "5 days" are no ratings.
        if not word or is_a_rating_word(word) or (first[1] and re.search(r"\d\s*[-–—:=(]", text)):
            return Said(first[1] or first[2], word)
    if len(re.findall(r"\(\d+\)|\d *=|= *\d|\d \([^\W\d]", text)) > 1:  # a legend
        return Said("", text)
    if (last := _CODE_LAST.fullmatch(text)) and (not last[5] or is_a_rating_word(last[1])):
        return Said(last[2] or last[3] or last[4], last[1].strip())
    word = _before_its_reason(text)
    return Said("", word if is_a_rating_word(word) else text)


def _before_its_reason(text: str) -> str:
    return _EXPLAINS.split(text, maxsplit=1)[0].strip(" )")
