import json

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from scenarios import InputError
from scenarios.inputs import documents, yaml_tree
from scenarios.inputs.documents import check_readable, dump_document, load_document, parse_document
from scenarios.inputs.limits import MAX_DOCUMENT_BYTES, MAX_JSON_BYTES, MAX_JSON_VALUES, MAX_VALUES

LONG = "# " + "-" * 30_000 + "\n"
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
        (BOMB, "more than 150,000 values"),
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
        ("#" * (MAX_DOCUMENT_BYTES + 1), "limit of 4 MiB"),
        ("a: 1\n---\nb: 2", "line 2.*single document"),
        ("a: *b", "undefined alias"),
        (LONG * 10 + "a: [1\nb: 2", "line 12"),
    ],
    ids=range(17),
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


@pytest.mark.parametrize("padding", ["", LONG], ids=["short", "long"])
@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("a: [no, 010, 1e3, 12:30, ~, '1', !!str 2]", ["no", 10, 1000.0, "12:30", None, "1", "2"]),
        ("b: &x 1\nc: &x 2\na: *x", 2),
        ("b: &x.y 1\na: *x.y", 1),
        ("a: {source: https://example.org/a?b}", {"source": "https://example.org/a?b"}),
    ],
)
def test_a_file_is_yaml_1_2_whatever_its_length(padding, text, data):
    assert parse_document((padding + text).encode())["a"] == data


_SIGNS = st.characters(exclude_categories=["Cs"], exclude_characters="\0")
_AWKWARD = st.sampled_from(
    [*"\x85\xa0\u2028\ufeff\r\n\t \"'\\#:-", '}, {"', "[" * 30, "word " * 25]
)


@given(st.lists(st.lists(_SIGNS | _AWKWARD, max_size=8).map("".join), max_size=4))
@example(["a\xa0b", "\x85", "[" * 30, '}, {"a": ', "x}, {"])
@settings(max_examples=100, derandomize=True, database=None, deadline=None)
def test_any_text_is_read_as_it_was_written(texts):
    data = {"batch": [{"name": text, "other": [text, text]} for text in texts]}
    written = dump_document(data)
    for form in (written, LONG + written, "# A remark.\n" + documents._as_json(data)):
        assert parse_document(form.encode()) == data


@pytest.mark.parametrize("item", ["- 1\n", "- {a: b}\n"])
def test_yaml_with_too_many_values_is_refused_unbuilt_and_by_the_quick_parser(item, monkeypatch):
    monkeypatch.setattr(yaml_tree, "YAML", None)
    monkeypatch.setattr(yaml_tree, "_node", None)
    with pytest.raises(InputError, match="150,000 values"):
        parse_document((item * MAX_VALUES + "]not reached").encode())


def test_json_with_too_many_values_is_refused_unbuilt_but_commas_in_text_do_not_count(monkeypatch):
    text = {"notes": '",' * MAX_JSON_VALUES}
    assert parse_document(json.dumps(text).encode()) == text
    monkeypatch.setattr(documents, "json", None)
    with pytest.raises(InputError, match="1,000,000 values"):
        parse_document(b"[" + b"[]," * (MAX_JSON_BYTES // 4) + b"[]]")


def test_what_may_be_kept_is_exactly_what_can_be_read(monkeypatch):
    monkeypatch.setattr(documents, "_MOST_WRITTEN_AS_YAML", 0)
    monkeypatch.setattr(documents, "MAX_JSON_VALUES", 7)
    monkeypatch.setattr(documents, "MAX_JSON_BYTES", 30)
    for fits, too_much in [({"a": [1] * 4}, {"a": [1] * 5}), ({"a": "é" * 10}, {"a": "é" * 11})]:
        check_readable(fits)
        assert parse_document(dump_document(fits).encode()) == fits
        with pytest.raises(InputError, match="could not be read again"):
            check_readable(too_much)
        with pytest.raises(InputError):
            parse_document(dump_document(too_much).encode())


@pytest.mark.parametrize("padding", [0, 30_000])
def test_tabs_may_separate_a_value_and_a_comment_in_a_file_of_any_length(padding):
    text = "temperature:\t130 degC\t# hot\n#" + "." * padding
    assert parse_document(text.encode()) == {"temperature": "130 degC"}
