"""The list of sites, and the details of the one that is chosen."""

from collections.abc import Sequence

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from santei.i18n import _, listing, sentences
from santei.model import codes
from santei.model.filer import Site
from santei.model.finding import Finding
from santei.rules.catalogue import catalogue
from santei.ui.common.bodies import body_label
from santei.ui.common.details import address_fields, contact_fields, industry_fields, text_field
from santei.ui.common.filer import is_gap
from santei.ui.common.help import Help
from santei.ui.common.site_list import bind_sites, named_sites, own_sites, unlisted_sites
from santei.ui.kit import dialogs
from santei.ui.kit.binding import local
from santei.ui.kit.fields import CheckField, ChoiceField, Field, NumberField, Option, TextField
from santei.ui.kit.focus import commit_typing
from santei.ui.kit.form import Form
from santei.ui.kit.step import Step
from santei.ui.kit.table import RecordTable
from santei.ui.kit.table_view import ROW_HEIGHT
from santei.ui.kit.widgets import Banner, Card, button, column, label, tab_widget
from santei.ui.kit.wizard import Findings, State, StepSpec, state_of
from santei.ui.session import Session

_NAMES_SHOWN = 5
_ROWS_SHOWN = range(3, 9)
_TABLE_MARGIN = 40  # the header and the frame


def spec(findings: Findings = lambda _session: ()) -> StepSpec:
    """`findings` are the report's own about sites."""

    def state(session: Session) -> State:
        found = findings(session)
        complete = bool(own_sites(session)) and state_of(filter(is_gap, found)) is not State.ERROR
        result = state_of([finding for finding in found if not is_gap(finding)], complete)
        return State.WARNING if result is State.DONE and unlisted_sites(session) else result

    return StepSpec(
        "sites",
        _("Sites"),
        lambda session: SitesStep(session, findings),
        state,
        owns=lambda finding: isinstance(finding.subject, Site) or finding.code in ("site.unlisted", "site.undescribed"),
    )


class SitesStep(Step):
    def __init__(self, session: Session, findings: Findings = lambda _session: ()) -> None:
        intro = _("List every office, plant and facility, however small. A name is enough to begin with.")
        super().__init__(session, _("Sites"), intro, "sites")
        self._findings, self._bodies, self._position = findings, tuple(session.project.bodies), -1
        self.unlisted = self.add(Banner())
        self.unlisted.add_button(_("Add them to the list"), self.adopt)
        self.unlisted.add_button(_("Correct a name…"), self.merge)
        self.add(Help(_("What makes one site?"), _boundary_advice()))
        self.table = self.add(
            RecordTable(
                bind_sites(session),
                self._columns(),
                new=lambda: Site(body=session.body),
                findings=self._own_findings,
                consequence=self._consequence,
                name=_("Sites"),
            )
        )
        self.table.offer_import(session)
        self.details = self.add(Card())
        self._heading = self.details.add(label(role="heading"))
        self.tabs = self.details.add(tab_widget(_("Details of the site")))
        self.forms: list[Form] = []
        self._add_tabs()
        self.table.current_changed.connect(self._follow)

    def _own_findings(self) -> Sequence[Finding]:
        return [finding for finding in self._findings(self.session) if finding.subject]

    def _columns(self) -> list[Field]:
        kinds = [Option(kind.name, kind.label, aliases=kind.name.split("・")) for kind in catalogue().facility_types]
        bodies = [Option(body, body_label(body)) for body in ("", *self._bodies)]
        return [
            TextField("name", _("Site name"), hint=_("A new name is followed through all its entries.")),
            ChoiceField(
                "facility_type",
                _("Kind of facility"),
                choices=kinds,
                hint=_("It decides which questions are asked first."),
            ),
            TextField("department", _("Department"), width=16),
            *([ChoiceField("body", _("Filed by"), choices=bodies, width=14)] if self._bodies else []),
            NumberField("floor_area", _("Floor area"), unit="m2", width=12),
            TextField("code", _("Your own number"), width=10),
        ]

    def _add_tabs(self) -> None:
        site = bind_sites(self.session).key(lambda: self._position)
        empty = _("Leave this empty if it is the same as the filer's.")
        needed = sentences(
            _("Needed for a site that reaches a threshold by itself and gets its own sheet."),
            _("The leak report needs the prefecture of every site with a fill or recovery."),
        )
        for title, advice, fields in (
            (_("Address"), needed, [text_field("kana"), *address_fields(False)]),
            (_("Business"), empty, industry_fields(False)),
            (_("Person to contact"), empty, contact_fields(False)),
            (_("Other details"), "", self._other_fields()),
        ):
            page = QWidget()
            layout = column(page, 12)
            if advice:
                layout.addWidget(label(advice, "muted"))
            self.forms.append(Form(site, fields, self._own_findings))
            layout.addWidget(self.forms[-1], 1)
            self.tabs.addTab(page, title)
        self.copy_button = button(_("Use the filer's address"), self.copy_address, "link")
        self.tabs.setCornerWidget(self.copy_button)

    def _other_fields(self) -> list[Field]:
        return [
            text_field(
                "energy_number",
                clean=codes.ENERGY_NUMBER.clean,
                width=13,
                hint=_("The エネルギー管理指定工場等番号, only if the site is designated."),
            ),
            ChoiceField(
                "energy_class",
                _("Class of the designation"),
                hint=_("As on the notice of designation."),
                choices=[Option("第一種", _("Class 1")), Option("第二種", _("Class 2"))],
                width=12,
            ),
            TextField("previous_name", _("Name in the last report"), hint=_("Only if it has changed.")),
            CheckField(
                "power_plant",
                _("A power station or heat plant of an electricity or heat business"),
                hint=_("The report then also gives CO2 before what is supplied to others is taken off."),
            ),
            CheckField(
                "franchisee",
                _("A member's shop in our franchise chain"),
                applies=lambda site: site.franchisee or self.session.project.filer_of(self.session.body).franchisor,
            ),
        ]

    def refresh(self) -> None:
        project, names = self.session.project, unlisted_sites(self.session)
        if tuple(project.bodies) != self._bodies:
            self._bodies = tuple(project.bodies)
            self.table.model.set_fields(self._columns())
        message = _("Entries name sites that are not in this list ({count}): {names}")
        self.unlisted.set(
            message.format(count=len(names), names=listing(names, _NAMES_SHOWN)) if names else "", "warning"
        )
        rows = min(max(len(project.sites) + 1, _ROWS_SHOWN[0]), _ROWS_SHOWN[-1])
        self.table.view.setFixedHeight(rows * ROW_HEIGHT + _TABLE_MARGIN)
        self._follow()

    def _follow(self) -> None:
        """On the empty last row the details stay with the site before, which is usually the one just typed."""
        sites, current = self.session.project.sites, self.table.current_position()
        position = min(max(self._position, 0) if current is None else current, len(sites) - 1)
        if position != self._position:
            if self.details.isAncestorOf(self.focusWidget()):
                commit_typing()
            self._position = position
            for form in self.forms:
                form.turn_to_other_record()
        self.details.setVisible(position >= 0)
        if position >= 0:
            self._heading.setText(_("Details of {site}").format(site=sites[position].name))

    def go_to(self, finding: Finding) -> bool:
        if not self.table.go_to_finding(finding):
            return False
        self._follow()
        any(form.go_to_finding(finding) for form in self.forms)
        return True

    def _consequence(self, sites: list[Site]) -> str:
        if named_sites(self.session.calculator).isdisjoint(site.name for site in sites):
            return ""
        return _("Their entries are kept, and still count. To leave a site out, delete its entries too.")

    def copy_address(self) -> None:
        project, site = self.session.project, bind_sites(self.session).key(self._position)
        filer = project.bodies.get(site.get().body, project.filer)
        site.at("address").set(self.copy_button.text(), filer.address)

    def adopt(self) -> None:
        project = self.session.project
        added = tuple(Site(name) for name in unlisted_sites(self.session))
        self.session.edit(_("Add them to the list"), replace(project, sites=project.sites + added))

    def merge(self) -> None:
        """Give the entries of a misspelt site to the one that was meant."""
        title, names = _("Correct a site's name"), unlisted_sites(self.session)
        choice = local({"old": names[0]})
        fields = [
            ChoiceField("old", _("Name in the entries"), choices=names),
            ChoiceField("new", _("Site that is meant"), choices=[site.name for site in self.session.project.sites]),
        ]
        dialog = dialogs.Dialog(self, title, accept="OK")
        dialog.add(Form(choice, fields))
        if dialog.run() and (old := choice.get().get("old")) and (new := choice.get().get("new")):
            self.session.edit(title, self.session.project.rename_site(old, new))


def _boundary_advice() -> list[str]:
    return [
        _("A site is what you run on one plot, or on plots that adjoin. Nobody need work there all the time."),
        _(
            "Plots across a road or river may be one site if their emissions cannot be measured apart. "
            "Of four barns on nearby plots, two that share a meter are one site, which makes three."
        ),
    ]
