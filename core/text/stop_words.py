"""Function words. They bound a keyword, and tell a text's language."""

from collections.abc import Mapping

_LISTS = {
    "english": """a about above across after again against all almost along already also although always am among an and
        another any are around as at be because been before being below between both but by can cannot could did do does
        doing done due during each either especially etc even ever every few for from further had has have having he
        hence her here hers him his how however i if in into is it its itself just least less many may me might more
        moreover most much must my neither no nor not now of off often on once only onto or other others otherwise our
        ours out over own per rather same several shall she should since so some still such than that the their them
        themselves then there thereby therefore these they this those though through throughout thus to too toward
        towards under until up upon us use used uses using various very versus via vs was we well were what when where
        whereas whether which while who whom whose why will with within without would yet you your""",
    "german": """aber als am an auch auf aus bei bis das dass dem den der des die diese dieser durch ein eine einem
        einen einer eines es für hat im in ist kann mit nach nicht oder sich sie sind sowie über um und unter vom von
        vor werden wie wir wird wurde zu zum zur zwischen""",
    "french": """à au aux avec ce ces cette d dans de des du elle en entre est et été il l la le les leur mais ne nous
        ou par pas plus pour qu que qui sa sans se ses son sont sur un une""",
    "spanish": """a al como con de del el en entre es esta este fue ha la las lo los más no o para pero por que se sin
        sobre son su sus un una y""",
    "portuguese": """a ao aos as com como da das de do dos e é em entre esta este foi mais na nas não no nos o os ou
        para pela pelo por que se sem são seu sobre sua um uma""",
    "italian": """a ai al alla che come con da dal degli dei del dell della delle di e è ed gli i il in l la le lo nei
        nel nella non o per più questa questo si sono su sui sul sulla tra un una""",
    "dutch": """aan als bij dat de deze die dit door een en het in is met naar niet of om ook op over te tot tussen uit
        van voor werd worden wordt zijn""",
    "russian": "а без в во для до его и из или их к как на не но о об от по при с со также у что это",  # noqa: RUF001
    "ukrainian": "а або без в від для до за з зі і із їх на не по при про та у це що як",  # noqa: RUF001
    "polish": "aby ale dla do i jako jest lub na nad nie od oraz po pod przez przy się są w we z za ze że",
    "czech": "a ale do i jako je jsou k ke mezi na nebo o od po pro při s se u v ve z za ze že",
    "swedish": "att av de den det denna eller en ett för från har i inom med mellan och om på som till är",
    "finnish": "ei että ja joka jotka kanssa kuin mutta myös on ovat sekä sen tai tämä tässä",
    "turkish": "ama bir bu da daha de göre için ile ilgili ise olan olarak ve veya üzerine",
    "indonesian": """adalah akan antara atau bagi bahwa dalam dan dari dengan di ini itu juga ke melalui oleh pada
        sebagai serta tentang terhadap untuk yang""",
}
STOP_WORDS = {language: frozenset(words.split()) for language, words in _LISTS.items()}
STEMMED = "english", "german", "french", "spanish", "portuguese", "italian", "dutch", "russian"
CODES = dict(zip(STOP_WORDS, "en de fr es pt it nl ru uk pl cs sv fi tr id".split(), strict=True))  # noqa: SIM905
TELLING_SHARE = 0.05  # In any running text, and in titles, more of the words than this are function words.
ANY_STOP_WORD = frozenset[str]().union(*STOP_WORDS.values())


def main_language(counts: Mapping[str, int]) -> str:
    """Return the stemmed language whose function words are commonest among these words; English on a tie."""
    return max(STEMMED, key=lambda language: sum(counts.get(word, 0) for word in STOP_WORDS[language]))


def language_code(counts: Mapping[str, int], word_count: int) -> str | None:
    """Return the code of the language of some texts, or None if it is none of these."""
    found = {language: sum(counts.get(word, 0) for word in words) for language, words in STOP_WORDS.items()}
    language = max(found, key=found.__getitem__)
    return CODES[language] if found[language] > TELLING_SHARE * word_count else None
