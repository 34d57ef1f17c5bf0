import pytest

from fmeaweb.document.sheet.actions import read_action
from fmeaweb.formats.preview import preview_of
from tests.formats.reading import Read


@pytest.mark.parametrize(
    "word",
    [
        "Date",
        "Key",
        "Version",
        "Signature",
        "Note",
        "Author",
        "Total loss",
        "Approved by mistake",
        "Page 3 missing",
        "Severity",
        "Legend",
    ],
)
def test_one_ordinary_word_does_not_drop_a_row(word):
    assert Read(f"Failure mode,S,O,D\nLeak,8,2,5\n\n{word},3,3,3\nJam,4,4,4").names == ["Leak", word, "Jam"]
    unrated = Read(f"Item,Failure mode,Cause\nPump,Leak,Wear\n{word},Is wrong,Typo\nBelt,Jam,Dust")
    assert unrated.names == ["Leak", "Is wrong", "Jam"]


def test_a_row_of_words_that_headings_have_is_data():
    read = Read("Failure mode,Cause,Severity,Likelihood\nFailure,Process,High,Low\nFault,Control,L,M")
    assert read.names == ["Failure", "Fault"]
    assert "header-guessed" in Read("Pump failure\nSeal leaks\nBelt slips").codes


@pytest.mark.parametrize(
    ("text", "is_action"),
    [
        *(
            (text, False)
            for text in ("None.", "N/A", "No action required", "None (RPN is low)", "Accept", "TBD", "なし")
        ),
        *(
            (text, False)
            for text in ("None – risk is low", "Keine Maßnahmen erforderlich", "No further actions at this time")
        ),
        *(
            (text, True)
            for text in (
                "No-go gauge",
                "Add a guard, no further action",
                "Accept only sealed lots",
                "None yet; add a sensor",
            )
        ),
    ],
)
def test_none_is_no_action(text, is_action):
    assert bool(read_action("M1", {"action": text})) == is_action


@pytest.mark.parametrize(
    ("heading", "cell", "status"),
    [
        ("Actions taken", "Guard fitted", "done"),
        ("Actions taken", "Pending", "in-progress"),
        ("Actions taken", "Planned for May", "open"),
        ("Actions taken", "None", "open"),
        ("Actions taken", "Rejected - too costly", "dropped"),
        ("Actions taken", "Deferred to next year", "open"),
        ("Actions taken", "No budget", "open"),
        ("Status", "Done except line 2", "open"),
        ("Action to be taken", "Fit it", "open"),
        ("New action", "Fit it", "open"),
        ("Action result", "Unknown", "open"),
        ("Status", "✅ Done", "done"),
        ("Status", "Completed by QA", "done"),
        ("Status", "Complete by June", "open"),
        ("Status", "Termin offen", "open"),
        ("Status", "Implemented partially", "in-progress"),
    ],
)
def test_an_action_is_done_only_where_the_sheet_says_so(heading, cell, status):
    (action,) = Read(f"Failure mode,S,O,D,Recommended action,{heading}\nLeak,8,2,5,Guard,{cell}").document.actions
    assert action.status == status


@pytest.mark.parametrize(
    ("text", "factors", "sod"),
    [
        ("Failure mode,Severity,Occurrence,Action,Detection after action\nLeak,8,2,Fix,5", "SO", [[8, 2]]),
        ("Failure mode,S,O,D,Action,New S,New O,New D\nLeak,8,,5,Fix,8,1,2", "SOD", []),
        ("Hazard,Harm,Control,Residual severity,Residual probability\nLeak,Burn,Guard,3,1", "SOD", []),
        ("Failure mode,Severity,Occurrence,Residual,RPN\nLeak,8,2,5,80\nJam,3,3,2,18", "SO", [[8, 2], [3, 3]]),
    ],
)
def test_a_column_for_after_the_actions_is_never_a_factor(text, factors, sod):
    read = Read(text)
    assert ("".join(factor.key for factor in read.document.factors), read.sod) == (factors, sod)


@pytest.mark.parametrize(
    "header",
    [
        "부품,고장 형태,고장 영향,고장 원인,심각도,발생도,검출도",
        "部品,故障モード,影響,要因,厳しさ,発生頻度,検出難易度",
        "Parça,Hata türü,Hatanın etkisi,Hata nedeni,Şiddet,Olasılık,Keşfedilebilirlik",
        "Componente,Modo di guasto,Effetto,Causa,Gravità,Probabilità,Rilevabilità",
        "Element,Rodzaj wady,Skutek wady,Przyczyna wady,Znaczenie,Występowanie,Wykrywalność",
        "Элемент,Вид отказа,Последствия,Причина,Значимость,Возникновение,Обнаружение",
        "Komponen,Mode kegagalan,Dampak,Penyebab,Keparahan,Kejadian,Deteksi",
        "Category,Risk description,Consequence,Root cause,Impact,Likelihood,Detectability",
        "Use step,Hazard,Harm,Sequence of events,Severity of harm,Probability of occurrence,Dtctn",
        "Osa,Vikatapa,Effect,Cause,S,O,D",
    ],
)
def test_headings_of_other_languages_and_trades(header):
    read = Read(f"{header}\nPump,Seal leaks,Wet floor,Wear,8,2,5\nBelt,Belt slips,Line stops,Oil,3,4,6")
    first = read.modes[0]
    assert (first.item, first.name, first.effect, first.cause) == ("Pump", "Seal leaks", "Wet floor", "Wear")
    assert read.sod == [[8, 2, 5], [3, 4, 6]]


def test_cells_decide_where_a_heading_has_two_meanings():
    read = Read(
        "Risk,Risk category,Risk event,Odds,Severity,Risk\nR-1,Plant,Seal leaks,2,4,High\nR-2,Plant,Jam,5,1,Low"
    )
    assert [(mode.key, mode.item, mode.name) for mode in read.modes] == [
        ("R-1", "Plant", "Seal leaks"),
        ("R-2", "Plant", "Jam"),
    ]
    assert (read.sod, "columns-guessed" in read.codes) == ([[4, 2], [1, 5]], True)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp932", "油漏れ|摩耗"),
        ("cp932", "部品破損|軸変形"),
        ("euc_jp", "シールから油が漏れる|摩耗"),
        ("cp949", "체인 끊어짐|마모"),
        ("cp949", "배터리과열로인한화재|누유발생"),
        ("gb18030", "密封泄漏|轴断裂"),
        ("big5", "密封洩漏|軸斷裂"),
        ("cp1250", "Pęknięcie wału|Zużycie łożyska"),
        ("cp1250", "Netěsné těsnění|Přehřátí"),
        ("cp1250", "Tömítés szivárog|Erős rezgés és túlhűlés"),
        ("cp1254", "Sızıntı|Aşınma"),
        ("cp1251", "Утечка масла|Износ"),
        ("cp1252", "Größe über 5 µm|Riß"),
        ("cp1252", "Fuite à l’arrêt|Usure prématurée"),
        ("cp1252", "Corrosão|Vibração"),
        ("mac_roman", "Größe stimmt nicht|Überhitzung"),
        ("cp850", "Größe stimmt nicht|Überhitzung"),
    ],
)
def test_text_under_english_headings_keeps_its_letters(encoding, names):
    data = "\n".join(["Failure mode;S;O;D", *(f"{name};8;2;5" for name in names.split("|"))]).encode(encoding)
    read = Read(data)
    assert read.names == names.split("|")
    offered = preview_of(read.reading).encodings
    assert any(name in offered[0].sample for name in read.names)
    assert Read(data, encoding=offered[-1].name).names != read.names


def test_a_row_that_goes_unranked_is_the_first_doubt():
    rows = [f"Fault {n},2,2,2,9" for n in range(8)]
    read = Read("\n".join(["Failure mode,S,O,D,RPN", *rows, "Prepared by:", "Crack,3,,3"]))
    codes = [notice.code for notice in read.reading.doubts.notices]
    assert (codes[0], codes[-1]) == ("not-rated", "row-left-out")
