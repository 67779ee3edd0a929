"""santei factors"""

from argparse import Namespace

from santei.cli.arguments import UsageError
from santei.cli.output import print_json
from santei.rules.editions import NoEdition, edition_for
from santei.rules.factors import factors


def run(options: Namespace) -> int:
    try:
        edition_for(options.year)
    except NoEdition as error:
        raise UsageError(str(error)) from error
    rows = [
        {"provision": item.provision, "label": item.label, "value": item.text, "unit": item.unit}
        for item in factors(options.scheme, options.year).values()
    ]
    if options.json:
        print_json(rows)
    else:
        print("\n".join("\t".join(row.values()) for row in rows))
    return 0
