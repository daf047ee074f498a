import gzip
from pathlib import Path

import pytest

from happygraph import InputError
from happygraph.core.terms.labels import terms_in
from happygraph.formats.vocabularies.registry import read_terminology

PREFIXES = """@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix dct: <http://purl.org/dc/terms/> .
"""
TURTLE = f"""{PREFIXES}
<scheme> a skos:ConceptScheme ; skos:prefLabel "Nature"@en .
<birds> a skos:Concept ; rdfs:label "Birds"@en-GB, "Vögel"@de .
<owls> a skos:Concept ; skos:prefLabel "Owls"@en, "Eulen"@de ; skos:broader <birds> ;
    xl:altLabel [ xl:literalForm "Strigiformes"@en ] .
<old> owl:deprecated true ; rdfs:label "Night & day birds"@en ; dct:isReplacedBy <older> .
<older> a skos:Concept ; dct:isReplacedBy <owls> .
<split> a skos:Concept ; owl:deprecated true ; skos:prefLabel "Fowl"@en ; dct:isReplacedBy <owls>, <birds> .
"""
RDF_XML = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE rdf:RDF [<!ENTITY w3 'http://www.w3.org/'> <!ENTITY skos "&w3;2004/02/skos/core#">]>
<rdf:RDF xmlns:rdf="&w3;1999/02/22-rdf-syntax-ns#" xmlns:skos="&skos;">
<skos:Concept rdf:about="#all birds" xml:lang="en"><skos:prefLabel>Birds</skos:prefLabel>
  <skos:narrower rdf:resource="#owls"/></skos:Concept>
<rdf:Description rdf:about="#owls"><rdf:type rdf:resource="&skos;Concept"/>
  <skos:prefLabel xml:lang="en">Owls</skos:prefLabel><skos:altLabel>Strigiformes</skos:altLabel></rdf:Description>
<skos:Concept rdf:about="#owls-again"><skos:prefLabel xml:lang="en">owls</skos:prefLabel>
  <skos:hiddenLabel xml:lang="en">Night &amp; day birds</skos:hiddenLabel></skos:Concept>
</rdf:RDF>
"""
MESH = """<?xml version="1.0"?>
<!DOCTYPE DescriptorRecordSet SYSTEM "https://example.invalid/descriptors.dtd">
<DescriptorRecordSet LanguageCode = "eng">
<DescriptorRecord DescriptorClass = "1"><DescriptorName><String>Birds</String></DescriptorName>
 <TreeNumberList><TreeNumber>B01</TreeNumber></TreeNumberList></DescriptorRecord>
<DescriptorRecord><DescriptorName><String>Owls</String></DescriptorName>
 <AllowableQualifiersList>
  <QualifierName><String>blood</String></QualifierName>
 </AllowableQualifiersList>
 <SeeRelatedList><DescriptorName><String>Mice</String></DescriptorName></SeeRelatedList>
 <TreeNumberList><TreeNumber>B01.050.150</TreeNumber></TreeNumberList>
 <ConceptList><Concept><TermList><Term><String>Strigiformes</String></Term>
  <Term><String>Night &amp; day birds</String></Term></TermList></Concept></ConceptList></DescriptorRecord>
</DescriptorRecordSet>
"""


def terms(text, language="en", packed=False):
    Path("terms").write_bytes(gzip.compress(text.encode()) if packed else text.encode())
    return terms_in(read_terminology(vocabulary=Path("terms")).concepts, language)


@pytest.mark.parametrize("text", [TURTLE, RDF_XML, MESH], ids=["turtle", "rdf-xml", "mesh"])
@pytest.mark.parametrize("packed", [False, True])
def test_terms_have_their_labels_and_broader_terms(text, packed):
    found = terms(text, packed=packed)
    assert set(found) == {"Birds", "Owls"}
    assert set(found["Owls"].labels) - {"Owls", "owls"} == {"Strigiformes", "Night & day birds"}
    assert (found["Owls"].broader, found["Birds"].broader) == ({"Birds"}, set())


def test_terms_go_by_their_label_in_the_chosen_language():
    found = terms(TURTLE, "de")
    assert (found["Eulen"].labels, found["Eulen"].broader) == (["Eulen"], {"Vögel"})
    assert "Owls" in found["Eulen"].translations


@pytest.mark.parametrize(
    "text",
    [
        "<http://x/1>\tOwls\t598\n<http://x/2>\t\n\n<http://x/3>\tBirds, wild\r\n",
        'uri,notation,label_fi,label_en\nhttp://x/1,598,pöllöt,Owls\nhttp://x/2,,,\nhttp://x/3,,linnut,"Birds, wild"\n',
        "\ufeffOwls\r\n\r\n Birds, wild \r\n",
        '# Our terms\nOwls\n"Birds, wild"\n',
    ],
)
def test_annif_s_files_and_plain_lists(text):
    assert list(terms(text)) == ["Owls", "Birds, wild"]


def declaring(entities):
    return RDF_XML.replace("<!ENTITY w3", f"{entities}\n<!ENTITY w3")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f'{PREFIXES}\n<a> skos:prefLabel "Owls"\n<b> a skos:Concept .', "line 8: this is not valid RDF"),
        (
            f"{PREFIXES}<a> dct:isReplacedBy <b> .\n<b> dct:isReplacedBy <a> .",
            "line 6: the replacements of 'a' lead back",
        ),
        (PREFIXES, "holds no term"),
        (RDF_XML.replace("</rdf:RDF>", ""), "not valid XML: it is cut short"),
        (declaring('<!ENTITY e SYSTEM "terms">'), "line 2: the entity 'e' is not a short text"),
        (declaring(f'<!ENTITY a "{"x" * 99}"><!ENTITY b "&a;&a;&a;">'), "the entity 'b' is not a short text"),
        (declaring('<!ENTITY b "&a;&a;&a;"><!ENTITY a "x">'), "the entity 'b' is not a short text"),
        (MESH.replace("&amp;", "&"), "line 13: this is not valid XML"),
        (MESH[:-60], "cut short"),
        ("<http://x/1>\tOwls\nBats\n", "line 2: expected <uri>, a tab and a label"),
        ("id,name\n1,Owls\n2,Bats\n", "line 1: this has several columns"),
        ("uri\nhttp://x/1\nhttp://x/2\n", "line 2: this is a term's address without its label"),
        ("label\treplace by\nowl\tbird\n", "Give it to --thesaurus"),
        ('{"@context": {}}', "is JSON.*A vocabulary is SKOS"),
        ("", "holds no term"),
    ],
)
def test_a_fault_gets_its_line_and_the_way_out(text, message):
    with pytest.raises(InputError, match=message):
        terms(text)


def test_a_label_has_plain_spaces():
    assert list(terms("uri,label_en\nhttp://x/1,barn\xa0 owls\n")) == ["barn owls"]
