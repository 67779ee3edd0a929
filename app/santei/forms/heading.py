"""The fields with which every form begins: resources/forms/heading.toml, and the person to contact."""

import datetime
from collections.abc import Sequence

from santei.forms.kit.dates import era_date
from santei.forms.kit.layout import Value
from santei.model.filer import Address, Contact, Filer


def postal_address(address: Address) -> str:
    """〒 and its code on one line, and the address under it."""
    code = address.postal_code.strip().removeprefix("〒")
    return f"〒{code[:3]}-{code[3:]}\n{address}" if len(code) == 7 and code.isdigit() else f"〒{code}\n{address}"


def _addressed(addressees: Sequence[str]) -> str:
    """A municipality writes to many ministers, and a line for each would push the cover onto a second page."""
    if len(addressees) > 2:
        return f"{'、'.join(addressees)}　殿"
    return "\n".join(f"{addressee}　殿" for addressee in addressees or ["　" * 10])


def heading_fields(
    number: str,
    title: str,
    filer: Filer,
    addressees: Sequence[str],
    date: datetime.date | None,
    role: str = "報告者",
    agent: str = "",
    seal: bool = False,
) -> dict[str, Value]:
    representative = "　".join(filter(None, (filer.representative_title, filer.representative)))
    return {
        "form_number": number,
        "form_title": title,
        "filing_date": era_date(date),
        "addressees": _addressed(addressees),
        "sender_role": role,
        "sender_address": postal_address(filer.address),
        "sender_address_kana": filer.address.kana or " ",
        "sender_name": "\n".join(filter(None, (filer.name, representative, agent and f"代理人　{agent}"))),
        "sender_kana": "　".join(filter(None, (filer.kana, filer.representative_kana))) or " ",
        "seal": "印" if seal else "",
    }


def contact_fields(contact: Contact) -> dict[str, Value]:
    return {
        "contact_department": contact.department,
        "contact_name": contact.name,
        "contact_kana": contact.kana,
        "contact_phone": contact.phone,
    }
