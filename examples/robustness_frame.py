"""How likely is a small isolated frame to collapse, with and without an interior bearing?"""

from isobase import analyses, models

beam = models.Section(width=0.3, depth=0.55, bar_diameter="20 mm", top_bars=5, bottom_bars=4)
column = models.Section(width=0.5, depth=0.5, bar_diameter="22 mm", top_bars=4, bottom_bars=4, side_bars=4)
frame = models.IsolatedFrame(
    bays_x=[6, 6],
    bays_y=[5, 5],
    storey_heights=[3.6, 3.3],
    dead_load="6 kPa",
    live_load="2 kPa",
    concrete={"cover_strength": "26 MPa", "core_strength": "33 MPa"},
    steel={"yield_strength": "450 MPa"},
    column=column,
    beam=beam,
    isolation_beam=beam,
    bearing_moments=True,
    bearing=models.Bearing(
        k1="4 kN/mm",
        k2="0.4 kN/mm",
        yield_force="35 kN",
        compression_stiffness="1600 kN/mm",
        diameter="500 mm",
        rubber_thickness="100 mm",
    ),
)

# For real earthquakes, records="folder". The hazard curve is made up; a file gives your site's.
records = {"generated": 10, "duration": 12}
hazard = {"pga": ["0.05 g", "0.2 g", "0.4 g", "1 g", "3 g"], "return_period": [30, 475, 2475, 40_000, 4e6]}
study = analyses.Robustness(bearing="B2", records=records, pga="0.4 g", samples=10, hazard=hazard)
result = study.run(frame)
print(result)
print(result.scatter_shares[["variable", "damaged_collapse_pga"]])
