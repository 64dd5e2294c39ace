import pytest
from lxml import etree

from fuelplan_gui.formats.xml_attributes import ATTRIBUTES, SCHEMA_LOCATION
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_record import RECORD_ATTRIBUTES
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.shipped import RESOURCES, SAMPLE_DATA
from tests.known_cases import CASES
from tests.random_instances import random_instance

DEFINITION = etree.fromstring((RESOURCES / "fuelplan.xsd").read_bytes())
SCHEMA = etree.XMLSchema(DEFINITION)
FILES = sorted([*CASES.glob("*.xml"), *SAMPLE_DATA.glob("*.xml")])


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_cases_and_samples_are_valid_as_written_and_as_saved(path):
    for data in (path.read_bytes(), to_xml(from_xml(path.read_bytes()))):
        SCHEMA.assertValid(etree.fromstring(data))


def test_saved_files_are_valid():
    for seed in range(60):
        instance = random_instance(
            seed, awkward_names=seed % 2, decimals=seed % 3, terms=True, offers=seed % 4 == 0
        )
        SCHEMA.assertValid(etree.fromstring(to_xml(instance)))


def test_the_schema_and_the_reader_know_the_same_attributes():
    read = {name for names in ATTRIBUTES.values() for name in names} - {SCHEMA_LOCATION}
    read |= {name for names in RECORD_ATTRIBUTES.values() for name in names}
    # The saved plan has a reader of its own, whose tests hold it to the schema.
    study = "//*[local-name()='attribute'][not(ancestor::*[@name='Plan'])]/@name"
    assert set(DEFINITION.xpath(study)) == read


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ('version="1"', 'version="2"'),
        ('initial-stock="0"', ""),
        ('price="100"', 'prize="100"'),
        ('volume="10"', 'volume="-10"'),
        ('sizes="5 8"', 'sizes="5 eight"'),
        ('id="E"', 'id="D"'),
        ('volume="10"', 'volume="10" every="0"'),
        ("</implies>", '<ordered cargo="D"/></implies>'),
        ('probability="1"', 'probability="1/0"'),
        ('name="only"', 'name="a/b"'),
        ("</tree>", '<node name="only" probability="1"/></tree>'),
        ('<cancel fee="10"/>', "<cancel/><cancel/>"),
    ],
)
def test_the_schema_rejects_mistakes(right, wrong):
    text = (CASES / "rules.xml").read_text(encoding="utf-8")
    assert not SCHEMA.validate(etree.fromstring(text.replace(right, wrong, 1).encode()))


def test_a_reference_to_the_schema_survives_a_save():
    root = etree.fromstring((CASES / "rules.xml").read_bytes())
    root.set(SCHEMA_LOCATION, "fuelplan.xsd")
    saved = to_xml(from_xml(etree.tostring(root)))
    assert b'xsi:noNamespaceSchemaLocation="fuelplan.xsd"' in saved
