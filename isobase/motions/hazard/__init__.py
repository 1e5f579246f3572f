"""A site's seismic hazard: the curve, its written forms and the files of hazard services."""
