import pytest

from scenarios import InputError
from scenarios.inputs.documents import (
    MAX_DOCUMENT_BYTES,
    dump_document,
    load_document,
    parse_document,
)

BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("text", ["t: 155 °C\r\nn: 1.0e10\r\n", '{"t": "155 °C",\r\n\t"n": 1e10}'])
def test_every_usual_encoding_reads_alike(encoding, text):
    assert parse_document(text.encode(encoding)) == {"t": "155 °C", "n": 1e10}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a: {b: 1,\n  b: 2}", r"a\.b: this key is repeated \(line 2\)"),
        ('{"a": 1, "a": 2}', "repeated"),
        (BOMB, "more than 50,000 values"),
        ("a: &a [*a]", "refers to itself"),
        ("[" * 100_000, "nested"),
        ("[a," * 6000, "nested"),
        ("- " * 9000 + "a", "nested"),
        ("a: !!python/object/apply:print [1]", "not allowed"),
        ("a: [1\nb: 2", "line 2"),
        ("a:\n\tb: 1", "spaces, not tabs"),
        (" \n", "empty"),
        ("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        ('{"a": "\\ud800"}', "not valid text"),
        ("#" * (MAX_DOCUMENT_BYTES + 1), "limit of 1 MiB"),
    ],
    ids=range(14),
)
def test_a_broken_document_is_refused_with_its_cause(text, words):
    with pytest.raises(InputError, match=words):
        parse_document(text.encode())


def test_anchors_and_merges_work_and_own_keys_win():
    assert parse_document(b"a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}")["b"] == {"x": 1, "y": 3}


def test_text_that_looks_like_something_else_survives_a_round_trip():
    data = {"name": "1e3", "notes": ["no", "null", "2024-01-01", "a: b", "°C\n"], "n": 1e-7}
    assert parse_document(dump_document(data).encode()) == data


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.yaml"):
        load_document(tmp_path / "absent.yaml")


@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"])
def test_a_stray_byte_leaves_the_rest_of_a_utf8_file_as_it_is(mark):
    raw = mark + "name: Özdemir – 温度\nnote: 150 ".encode() + b"\xb0C \x81"
    assert parse_document(raw) == {"name": "Özdemir – 温度", "note": "150 °C \ufffd"}


def test_windows_text_with_a_chance_sign_of_utf8_is_still_windows_text():
    assert parse_document("name: Maß° für Öfen".encode("cp1252")) == {"name": "Maß° für Öfen"}
