from srecli.formats.lexicon.lookup import meaning_of


def fields_of(heading: str) -> tuple[str, ...]:
    return meaning_of(heading).fields
