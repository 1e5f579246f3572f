"""Small models and short records for suites and IDAs."""

from isobase import batch, models, motions

RUNNER = batch.Runner(progress=False)
RECORDS = [motions.generated_record(seed, duration=4) for seed in range(1, 7)]
PAIRS = [
    motions.RecordPair(name=name, x=x, y=y)
    for name, x, y in zip("ABC", RECORDS[::2], RECORDS[1::2], strict=True)
]
TARGET = motions.Eurocode8(ag="0.3 g", ground="C")
RUBBER = {"k1": "9262 kN/m", "k2": "926 kN/m", "characteristic_strength": "81.4 kN"}
LAYER = models.IsolationLayer(x=[-9, 9], y=[-6, 6], mass="800 t", mass_centre=[1.5, 0.5], bearing=RUBBER)


def tower(**layer):
    storeys = [{"count": 2, "mass": "300 t", "height": 12, "stiffness": "400 kN/mm"}]
    return models.ShearBuilding(layer=LAYER.replace(mass="200 t", **layer), storeys=storeys)
