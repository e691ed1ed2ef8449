from xml.etree import ElementTree

from stormroute.outputs.markup import tag


def test_any_text_makes_an_element_that_xml_reads():
    element = ElementTree.fromstring(tag("g", tag("text", "<b>&\x07\uffff"), aria_label='"\x00'))
    assert (element.get("aria-label"), element[0].text) == ('"\ufffd', "<b>&\ufffd\ufffd")
