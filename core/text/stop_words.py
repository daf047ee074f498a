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
}
STOP_WORDS = {language: frozenset(words.split()) for language, words in _LISTS.items()}
ANY_STOP_WORD = frozenset[str]().union(*STOP_WORDS.values())


def main_language(counts: Mapping[str, int]) -> str:
    """Return the language whose function words are commonest among these lower-case words; English on a tie."""
    return max(STOP_WORDS, key=lambda language: sum(counts.get(word, 0) for word in STOP_WORDS[language]))
