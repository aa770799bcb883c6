"""A code page is told by spelling; where spelling cannot tell, the user is asked."""

import random

import pytest

from lfp import InputError
from lfp.io.decoding import decode


def table(words):
    return "part;name\n" + "".join(f"P{n};{word}\n" for n, word in enumerate(words.split(",")))


def names(found):
    return ",".join(row[1] for row in found.sheets[0].rows[1:])


CLEAR = [
    *(
        ("cp1252", words)
        for words in (
            "Behälter,Größe,TÜRGRIFF,GRÖßE",
            "Caixa à direita,Peça,Botões,Manhã,Nº 3",
            "Façade arrière,Côté,Nœud,Août",
            "Año,Mié,Sáb,1ª",
            "Lunedì,Più,Perciò",
            "Skål,Bæger,Dør",
            "Ø12 90°,5 €,m³,20°C,10µm,½ inch,£5,±2",
            "Driver’s seat – left,“A”",
            "Kühler,Pièce,Señal,São",
        )
    ),
    ("cp1250", "Přepravka,Skříň,Těsnění"),
    ("cp1250", "Śruba,Łożysko,Pudełko"),
    ("cp1250", "Hűtő,Tükörház,Első ajtó"),
    ("iso8859-2", "Śruba,Część,Wiązka,Źródło"),
    ("cp1251", "Ящик,Контейнер,Болт М8"),
    ("koi8-r", "Ящик,Контейнер,Болт"),
    ("cp866", "Ящик,Контейнер,Болт"),
    ("cp1254", "Cıvata,Bağlantı,Kapı"),
    ("cp932", "通い箱,パレット,部品番号"),
    ("gbk", "周转箱,螺栓,托盘"),
    ("big5", "週轉箱,螺栓,棧板"),
    ("cp949", "상자,볼트,팔레트,브래킷"),
    ("cp850", "Behälter,Füllmenge,Größe"),
]


@pytest.mark.parametrize(("encoding", "words"), CLEAR, ids=range(len(CLEAR)))
def test_spelling_tells_the_code_page(encoding, words):
    found = decode(table(words).encode(encoding))
    assert (names(found), found.encodings) == (words, ())
    assert found.notes[0].startswith("Read as")


@pytest.mark.parametrize(
    ("encoding", "word"),
    [("cp1250", "Přepravka"), ("cp1251", "Ящик"), ("gb18030", "料箱"), ("cp949", "상자")],
)
def test_one_word_is_asked_about_and_the_answer_settles_it(encoding, word):
    data = table(word).encode(encoding)
    assert (encoding, word) in [(one.name, one.sample) for one in decode(data).encodings]
    settled = decode(data, encoding=encoding)
    assert (names(settled), settled.encodings) == (word, ())


def test_last_weeks_answer_does_not_spoil_a_file_in_utf8():
    assert names(decode(table("Ящик").encode(), encoding="cp1251")) == "Ящик"


def test_a_page_is_taken_at_its_word():
    page = '<meta charset="gb2312"><table><tr><td>上</table>'
    assert decode(page.encode("gbk")).sheets[0].rows == [["上"]]


@pytest.mark.parametrize("name", ["klingon", "zlib", "rot13", "a\0", "unicode_escape"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(InputError, match="is no encoding"):
        decode(b"a;\xe4;b\n", encoding=name)


def test_any_bytes_give_text_or_an_input_error():
    rng, read = random.Random(0), 0
    for _ in range(300):
        noise = bytes(rng.choices(range(32, 256), k=rng.choice([1, 2, 5, 40, 900])))
        try:
            read += bool(decode(b"a;b\n" + noise + b"\n").sheets)
        except InputError as error:
            assert error.faults
    assert read > 100
