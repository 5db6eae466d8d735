"""What the headings of a class list mean, in the languages and course systems that teachers use."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Literal

Role = Literal[
    "name",
    "first",
    "last",
    "before-last",
    "after-last",
    "team",
    "group",
    "id",
    "role",
    "action",
    "other",
    "maybe-name",
    "status",
]
NAME_ROLES: tuple[Role, ...] = ("name", "first", "last")

# Not translated: these are read in files of any language, and never shown.
_HEADINGS: dict[Role, str] = {
    # Beside a `first` or a `last` column, a `name` column may be the other half: German Name, Spanish Nombre.
    "name": """name, names, full name, student, students, student name, student names, students name,
        name of student, student full name, display name, sortable name, pupil, pupils, pupil name, learner,
        learner name, participant, participants, participant name, player, players, player name, member,
        member name, attendee, last first, last name first name, first name last name, first and last name,
        first name surname, namen, schüler, schülerin, schülername, vollständiger name, nom, noms,
        nom complet, élève, élèves, étudiant, nom et prénom, nom prénom, prénom nom, nom de l'élève, nombre,
        nombres, nombre completo, alumno, alumna, alumnos, estudiante, apellidos y nombre,
        nombre y apellidos, nome, nome completo, aluno, studente, alunno, cognome e nome, nome e cognome,
        naam, leerling, volledige naam, namn, navn, elev, nimi, oppilas, imię i nazwisko, uczeń, jméno, žák,
        név, nume, ad soyad, adı soyadı, öğrenci, họ và tên, họ tên, nama, фио, піб, ученик, студент,
        ονοματεπώνυμο, الاسم, اسم الطالب, שם, שם מלא, नाम, ชื่อ, 姓名,
        学生, 学生姓名, 學生, 氏名, 名前, 이름, 성명,
        surname forename, фамилия имя, nama siswa, nama lengkap, name vorname, vorname name,
        vorname nachname, nachname vorname, real name, your name, legal name, official name, candidate,
        candidate name, child, child name, child's name, attendee name, name of pupil, anzeigename,
        teilnehmer, teilnehmer/in, teilnehmende, schüler/in, schüler/innen, studierende, nom de l'étudiant,
        nom d'usage, nombre del alumno, nombre del estudiante, alumno/a, apellidos y nombres,
        nombres y apellidos, nome do aluno, nome do estudante, nominativo""",
    # A name if it reads like one, and else an id.
    "maybe-name": "identifier, roster identifier, user, person, benutzer, utilisateur, usuario",
    "first": """first name, first names, first, fname, given name, given names, given, forename, forenames,
        student first name, legal first name, legal forename, vorname, prénom, prénoms, primeiro nome,
        nome próprio, voornaam, roepnaam, förnamn, fornavn, etunimi, etunimet, imię, křestní jméno,
        keresztnév, prenume, ad, adı, имя, ім'я, όνομα, الاسم الأول, שם פרטי, 名, 名字""",
    "last": """last name, last names, last, lname, surname, surnames, family name, family,
        student last name, legal last name, legal surname, nachname, familienname, nom de famille, apellido,
        apellidos, sobrenome, apelido, cognome, achternaam, efternamn, etternavn, efternavn, sukunimi,
        nazwisko, příjmení, vezetéknév, soyad, soyadı, фамилия, прізвище, επώνυμο, اسم العائلة, שם משפחה,
        นามสกุล, 姓, 姓氏, 성, primer apellido, apellido 1, 1er apellido,
        apellido paterno, long name, langname,
        zuname""",
    "before-last": "tussenvoegsel, tussenvoegsels, voorvoegsel, voorvoegsels",
    "after-last": "segundo apellido, apellido 2, 2º apellido, apellido materno",
    "team": """team, teams, team name, team number, team no, mannschaft, équipe, equipo, equipa, squadra,
        ploeg, lag, joukkue, zespół, drużyna, tým, csapat, takım, команда, ομάδα, فريق, צוות, 队, 队伍,
        الفريق, チーム, 팀""",
    "group": """group, groups, group name, group number, group no, table, gruppe, gruppen, groupe, groupes,
        grupo, grupos, gruppo, gruppi, groep, groepen, grupp, ryhmä, grupa, skupina, csoport, grup, группа,
        група, المجموعة, קבוצה, 组, 小组, グループ, 班, 모둠, group code""",
    "id": """id, student id, student number, id number, user id, sis user id, canvas user id, login id,
        sis login id, username, email, email address, mail, e-mail-adresse, adresse de courriel, courriel,
        correo, correo electrónico, dirección de correo, matrikelnummer, login, account, e-mail, user email,
        student email, school email, user principal name, upn, netid, org defined id, sourced id,
        github username, participant id, admission number, adno, roll number, roll no, student no,
        benutzername, anmeldename, kennung, identifiant, numéro étudiant, nombre de usuario, matrícula, nia,
        dni, leerlingnummer, stamnummer, studentnummer, логин, 学号, 学籍番号, 학번""",
    "role": """role, roles, role name, course role, user role, user type, member type, enrollment type,
        rolle, rollen, rôle, rôles, rol, ruolo, ruoli, papel, papéis, perfil, roll, rooli, rola, роль, роли,
        角色, ロール, 역할""",
    "status": """status, enrollment status, enrolment status, enrollment state, registration status,
        reg status, status note, statut, état, estado, situação, stato, статус,
        tillstånd, tila, stav""",
    "action": """user action, join time, leave time, time joined, joined, beitrittszeit, heure d'arrivée,
        hora de entrada, hora para unirse""",
    "other": "no, nr, number, class, section, sections, grade, year, klasse, classe, clase, notes",
}
_NOT_PLAIN = re.compile(r"[\W_]+")
_REMARK = re.compile(r"\(.*?\)|\[.*?\]")
_AND = re.compile(r"[,/&+]| (?:and|und|et|en|och|og|ja|[aeiy]) ", re.IGNORECASE)
_ABOUT_OTHERS = re.compile(
    r"parent|guardian|mother|father|contact|teacher|tutor|instructor|advis[eo]r|counsel|mentor|partner|school"
    r"|course|subject|program|major|topic|title|project|comment|remark|address|street|city|town|country|house"
    r"|gender|eltern|lehr|schule|strasse|wohnort|bemerkung|responsa|profess?[eo]|adresse|ville|ciudad|padre|madre"
)
_LONGEST = 60
_ALSO_NAMES = {
    "ad",
    "adi",
    "given",
    "nama",
    "nev",
    "nimi",
    "nome",
    "elev",
    "lag",
    "no",
    "rol",
    "rolle",
    "child",
    "nia",
    "roll",
    "rola",
}
"""Headings in one language that are people's names in another."""


def plain(text: str) -> str:
    """Letters and digits alone, without case or accents."""
    return _NOT_PLAIN.sub("", unicodedata.normalize("NFKD", text.casefold().replace("ı", "i")))


_ROLES = {plain(heading): role for role, headings in _HEADINGS.items() for heading in headings.split(",")}


def role_of(heading: str) -> Role | None:
    """What a column with this heading holds."""
    if not 0 < len(heading) <= _LONGEST:
        return None
    bare = _REMARK.sub("", heading)
    if role := _ROLES.get(plain(heading)) or _ROLES.get(plain(bare)):
        return role
    if _both_halves(bare):
        return "name"
    # Such as "Rolle/Status" or "Estado matrícula".
    parts = [plain(word) for word in re.split(r"[ /_.-]", bare) if len(word) > 3]
    is_status = any(_ROLES.get(part) in ("role", "status") and part not in _ALSO_NAMES for part in parts)
    return "status" if is_status and not is_about_others(bare) else None


def is_about_others(heading: str) -> bool:
    """Whether its words, though they read like names, are those of parents, staff, places or things."""
    return bool(_ABOUT_OTHERS.search(plain(heading[:_LONGEST])))


def _both_halves(heading: str) -> bool:
    """Such as "Name, Vorname" or "Nazwisko i imię"."""
    roles = [_ROLES.get(plain(half)) for half in _AND.split(heading)]
    return len(roles) == len(set(roles) & {"name", "first", "last"}) == 2


def roles_in(cells: Sequence[str]) -> set[Role]:
    """The kinds of column that this row names. A row that may be a student, such as Adi, names none."""
    alone = sum(map(bool, cells)) == 1 or any(re.search(r"@|^\d+$", cell) for cell in cells)
    roles = {role for cell in cells if (role := role_of(cell))}
    may_be_a_name = len(roles) == 1 and any(cell.strip().lower() in _ALSO_NAMES for cell in cells)
    return set() if alone and may_be_a_name else roles


def header_strength(cells: Sequence[str]) -> int:
    """How many kinds of column this row names; 0 unless students' names are among them."""
    roles = roles_in(cells)
    return len(roles) if roles.intersection(NAME_ROLES) else 0
