"""Every layout, table system and format in the catalogue has its module, and can be loaded."""

from importlib import import_module

import pytest

from plurality_veto_cli.catalogue import FORMATS, LAYOUTS, TABLE_SYSTEMS
from plurality_veto_cli.reading.tables.layout_protocol import layout_named
from plurality_veto_cli.reading.tables.system_protocol import System


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_has_the_name_under_which_it_is_listed(name):
    assert layout_named(name).name == name


@pytest.mark.parametrize("name", TABLE_SYSTEMS)
def test_a_table_system_inherits_its_protocol(name):
    system = import_module(f"plurality_veto_cli.reading.tables.systems.{name}").SYSTEM
    assert System in type(system).__mro__


@pytest.mark.parametrize("name", FORMATS)
def test_a_format_is_a_bundle_just_if_it_is_listed_as_one(name):
    reader = import_module(f"plurality_veto_cli.reading.formats.{FORMATS[name].module}").FORMAT
    assert reader.is_bundle == FORMATS[name].is_bundle
