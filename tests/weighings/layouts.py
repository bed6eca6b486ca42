"""Write known weighings as a lab might: in any language, order, unit and shape, with results beside them."""

import random
import statistics
from dataclasses import dataclass

# mass, setting, number, volume, error, empty, filled, temperature, note, mean, tare row, stable, yes, no, title
LANGUAGES = [
    "Mass|Setting|No.|Volume|Error|Empty|Filled|Water temp|Note|Mean|tare|Stable|yes|no|Pipette check, operator J. Doe",
    "Wt.|Target|Trial|Vol|Off by|Beaker|Beaker + water|Temp|Comment|Average|pre-wet|Settled|Y|N|Monthly test",
    "质量|校准点|序号|体积|误差|空瓶|瓶+水|水温|备注|平均值|润洗|稳定|是|否|移液器校准记录",
    "質量|設定容量|回数|容量|器差|風袋|容器+水|水温|備考|平均|ブランク|安定|はい|いいえ|点検記録",
    "Einwaage|Sollvolumen|Nr.|Volumen|Abweichung|Leer|Voll|Wassertemperatur|Bemerkung|Mittelwert|Tara|Stabil|ja|nein|Prüfprotokoll",
    "Masse|Consigne|N°|Volume|Écart|Bécher|Bécher + eau|Température|Remarque|Moyenne|Tare|Stable|oui|non|Contrôle mensuel",
    "Peso|Ajuste|Ensayo|Volumen|Error|Vacío|Lleno|Temperatura|Nota|Media|Tara|Estable|sí|no|Verificación",
    # Words that the reader does not know.
    "Massa|Asetus|Nro|Tilavuus|Virhe|Tyhjä|Täysi|Lämpö|Huom|Keskiarvo|tare|Stable|yes|no|Tarkistus",
]  # fmt: skip
_NAMES = (
    "mass", "setting", "number", "volume", "error", "empty", "filled", "temperature", "note", "mean", "tare",
    "stable", "yes", "no", "title",
)  # fmt: skip


@dataclass
class Written:
    text: str
    nominal: str
    deliveries: dict[float, list[float]]


class Writer:
    def __init__(self, seed):
        self.draw = draw = random.Random(seed)
        self.word = dict(zip(_NAMES, draw.choice(LANGUAGES).split("|"), strict=True))
        self.nominal = draw.choice([2, 10, 20, 100, 200, 1000, 5000])
        shares = draw.choice([[1], [1], [1, 0.5], [1, 0.5, 0.1], [0.1, 0.5, 1]])
        self.count = draw.choice([3, 4, 5, 10, 10])
        self.digits = {2: 4, 10: 3, 20: 3, 100: 2, 200: 2, 1000: 1, 5000: 1}[self.nominal] - draw.choice(
            [0, 0, 1]
        )
        self.masses = {round(self.nominal * share, 6): self._weigh(self.nominal * share) for share in shares}
        self.unit = draw.choice(["mg", "g"])
        self.volume_unit = draw.choice(["µL", "µL", "uL", "mL"])
        self.separator, self.point = draw.choice([",.", ";,", ";.", "\t.", "\t,", "|."])
        self.style = draw.choice(["{} ({})", "{} [{}]", "{}/{}", "{} in {}", "{}（{}）"])
        self.omits = {name for name in ("mass", "setting", "volume") if draw.random() < 0.2}

    def _weigh(self, setting):
        bias = self.draw.choice([0, 0.003, -0.004, -0.02, 0.015])
        scatter = self.draw.choice([0.0007, 0.002, 0.006])
        return [
            round(setting * 0.997 * self.draw.gauss(1 + bias, scatter), self.digits)
            for _ in range(self.count)
        ]

    def sometimes(self, chance=0.3):
        return self.draw.random() < chance

    def number(self, value, digits):
        return f"{value:.{max(0, digits)}f}".replace(".", self.point)

    def mass(self, mg, unit=None):
        return (
            self.number(mg, self.digits)
            if (unit or self.unit) == "mg"
            else self.number(mg / 1000, self.digits + 3)
        )

    def setting(self, volume):
        return f"{volume / (1000 if self.volume_unit == 'mL' else 1):g}".replace(".", self.point)

    def head(self, name, unit):
        return self.word[name] if name in self.omits else self.style.format(self.word[name], unit)

    def columns(self):
        """Each a heading, and a function of the setting and the mass."""
        draw, word = self.draw, self.word
        vessel = {}
        columns = [(self.head("mass", self.unit), lambda _, mg: self.mass(mg))]
        if self.sometimes(0.25):

            def empty(_, mg):
                return vessel.setdefault(mg, round(draw.uniform(30000, 32000), self.digits))

            columns = [
                (self.head("empty", self.unit), lambda _, mg: self.mass(empty(_, mg))),
                (self.head("filled", self.unit), lambda _, mg: self.mass(empty(_, mg) + mg)),
                *columns[: draw.randrange(2)],
            ]
        elif self.sometimes(0.1):
            other = "g" if self.unit == "mg" else "mg"
            columns.append((self.head("mass", other), lambda _, mg: self.mass(mg, other)))
        fewer = draw.choice([0, 1, 2])
        extras = [
            (self.head("volume", "µL"), lambda _, mg: self.number(mg * 1.0031, self.digits - fewer)),
            (f"{word['error']} %", lambda setting, mg: self.number(100 * (mg * 1.0031 / setting - 1), 2)),
            (self.head("temperature", "°C"), lambda *_: self.number(draw.uniform(20.5, 21), 1)),
            (word["note"], lambda *_: draw.choice(["", "", "ok"])),
        ]
        return columns + [extra for extra in extras if self.sometimes()]

    def long(self):
        columns = self.columns()
        if len(self.masses) > 1 or self.sometimes():
            columns.insert(
                0, (self.head("setting", self.volume_unit), lambda setting, _: self.setting(setting))
            )
        if self.sometimes(0.2):
            self.draw.shuffle(columns)
        rows = [[self.word["number"], *(title for title, _ in columns)]]
        for setting, masses in self.masses.items():
            rows += self.numbered([[cell(setting, mg) for _, cell in columns] for mg in masses])
        return rows

    def numbered(self, rows):
        return [[str(number), *row] for number, row in enumerate(rows, 1)]

    def unstable(self):
        word, rows = self.word, []
        for setting, masses in self.masses.items():
            rows.append([word["tare"], self.setting(setting), self.mass(0), word["yes"]])
            for mg in masses:
                if self.sometimes():
                    rows.append(["", self.setting(setting), self.mass(mg * 0.97), word["no"]])
                rows.append(["", self.setting(setting), self.mass(mg), word["yes"]])
        return [
            ["", self.head("setting", self.volume_unit), self.head("mass", self.unit), word["stable"]],
            *rows,
        ]

    def size(self, setting):
        return f"{self.setting(setting)} {self.volume_unit}"

    def wide(self):
        titles = [self.style.format(self.size(setting), self.unit) for setting in self.masses]
        rows = self.numbered([list(map(self.mass, row)) for row in zip(*self.masses.values(), strict=True)])
        means = [self.word["mean"], *(self.mass(statistics.fmean(masses)) for masses in self.masses.values())]
        return [[self.word["number"], *titles], *rows, *[means] * self.sometimes()]

    def grouped(self):
        columns = self.columns()
        groups = [
            cell for setting in self.masses for cell in [self.size(setting)] + [""] * (len(columns) - 1)
        ]
        rows = [
            [cell(setting, masses[index]) for setting, masses in self.masses.items() for _, cell in columns]
            for index in range(self.count)
        ]
        titles = [title for title, _ in columns] * len(self.masses)
        return [["", *groups], [self.word["number"], *titles], *self.numbered(rows)]

    def stacked(self):
        columns, rows = self.columns(), []
        for setting, masses in self.masses.items():
            rows += [[self.size(setting)], [self.word["number"], *(title for title, _ in columns)]]
            rows += [*self.numbered([[cell(setting, mg) for _, cell in columns] for mg in masses]), []]
        return rows

    def across(self):
        rows = [[self.size(setting), *map(self.mass, masses)] for setting, masses in self.masses.items()]
        titles = [self.word["setting"], *(f"{self.word['mass']} {n + 1}" for n in range(self.count))]
        return [titles] * self.sometimes(0.5) + rows

    def turned(self):
        columns = self.columns()
        columns.insert(0, (self.head("setting", self.volume_unit), lambda setting, _: self.setting(setting)))
        pairs = [(setting, mg) for setting, masses in self.masses.items() for mg in masses]
        return [[title, *(cell(*pair) for pair in pairs)] for title, cell in columns]

    def decorated(self, rows, shape):
        if shape in ("long", "wide") and self.sometimes():
            first = next(iter(self.masses.values()))
            rows[1] = [*rows[1], "", self.word["mean"], self.mass(statistics.fmean(first))]
            rows[2] = [*rows[2], "", "SD", self.number(statistics.stdev(first), 3)]
        if shape in ("long", "wide", "stacked", "grouped") and self.sometimes():
            rows = [row[1:] if len(row) > 1 else row for row in rows if row[:1] != [self.word["mean"]]]
        return [[self.word["title"].replace(",", "")], []] * self.sometimes() + rows


def written(seed):
    writer = Writer(seed)
    shape = writer.draw.choice(
        ["long", "long", "long", "unstable", "wide", "grouped", "stacked", "across", "turned"]
    )
    rows = writer.decorated(getattr(writer, shape)(), shape)
    text = "\n".join(writer.separator.join(row) for row in rows)
    return Written(text, f"{writer.nominal} µL", writer.masses)
