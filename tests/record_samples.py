"""One small made-up motion, written in each record format."""

import io
import struct

import numpy as np
import openpyxl

DT, COUNT = 0.02, 43
TIMES = DT * np.arange(COUNT)
# In gal, to one decimal, which every format can hold. The three have no mean, as K-NET's reader leaves none.
NORTH, EAST, UP = (
    np.r_[half, 0, -half[::-1]]
    for half in (
        np.round(peak * np.sin(omega * TIMES[: COUNT // 2] + phase), 1)
        for peak, omega, phase in ((310, 17, 0.2), (240, 23, 2.0), (120, 29, 4.0))
    )
)
GAL_IN_G = 980.665


def peak(values):
    return np.abs(values).max()


def wrapped(values, form, per_line):
    rows = (values[at : at + per_line] for at in range(0, len(values), per_line))
    return "".join("".join(form % value for value in row) + "\n" for row in rows)


def columns(form, *series):
    return "".join(form % row + "\n" for row in zip(*series, strict=True))


def peer(values=NORTH, component="180", quantity="ACCELERATION", sizes=f"NPTS={COUNT:7}, DT=   .0200 SEC"):
    return (
        f"PEER NGA STRONG MOTION DATABASE RECORD\nMadeup-01, 1/2/2003, Upper Dam, {component}\n"
        f"{quantity} TIME SERIES IN UNITS OF G\n{sizes}\n" + wrapped(values / GAL_IN_G, "%14.7E", 5)
    )


def knet(channel="N-S"):
    return (
        "Origin Time       2003/01/02 03:04:00\nStation Code      ABC001\nSampling Freq(Hz) 50Hz\n"
        f"Duration Time(s)  0.86\nDir.              {channel}\nScale Factor      2000(gal)/8000000\n"
        f"Max. Acc. (gal)   {peak(NORTH):.3f}\nMemo.\n" + wrapped(np.round(4000 * NORTH) + 7000, "%8d ", 8)
    )


def esm(stream="HNN", data_type="ACCELERATION", units="cm/s^2"):
    return (
        f"EVENT_NAME: MADEUP\nSAMPLING_INTERVAL_S: 0.020000\nNDATA: {COUNT}\nSTREAM: {stream}\n"
        f"UNITS: {units}\nPGA_CM/S^2: {peak(NORTH)}\nDATA_TYPE: {data_type}\nUSER5: \n"
    ) + wrapped(NORTH, "%f", 1)


def afad():
    return (
        "STRONG GROUND MOTION RECORDS OF TURKIYE\nPLACE                   : MUĞLA ŞEHİR\n"
        f"NUMBER OF DATA          : {COUNT}\nSAMPLING INTERVAL (sec) : 0.02\n"
        f"RAW PGA VALUES (gal)    : (N-S) {peak(NORTH)} (E-W) {peak(EAST)} (U-D) {peak(UP)}\n"
        "       N-S          E-W          U-D\n" + columns("%12.6f %12.6f %12.6f", NORTH, EAST, UP)
    )


def cwb():
    return (
        "#Station Information\n\n#RecordLength(sec): 0.86\n#SampleRate(Hz): 50\n"
        f"#AmplitudeUnit:  gal. DCoffset(corr)\n#AmplitudeMAX. U: {UP.max()}~ {UP.min()}\n"
        "#DataSequence: Time U(+); N(+); E(+)\n#Data: 4F10.3\n"
        + columns("%10.3f" * 4, TIMES, UP, NORTH, EAST)
    )


def smc(kind="2 CORRECTED ACCELEROGRAM", inclination=90, data=NORTH, rate=1 / DT):
    integers, reals = np.full(48, -32768), np.full(50, 1.7e38)
    integers[[12, 15, 16]] = inclination, 2, len(data)
    reals[[1, 29, 31]] = rate, NORTH.max(), NORTH.min()
    return (
        f"{kind}\n"
        + "*\n" * 10
        + wrapped(integers, "%10d", 8)
        + wrapped(reals, "%15.7E", 5)
        + "|\n| 1 note\n"
    ) + wrapped(data, "%10.3E", 8)


def geonet(count=COUNT):
    def component(label, values):
        return (
            "Corrected accelerogram 20030102_MADE GNS Science\n" + "Site MADE\n" * 8
            + f"Number of points {count:5}    Duration 0.84 sec\n"
            f"Instrument corrected data at 0.020 sec intervals\nBand-pass filter\nComponent {label}\n"
            f"Acceleration:  peak {10 * peak(values):.1f} mm/s/s at 0.1 sec\n"
            "Velocity:      peak 1.00 mm/s\nDisplacement:  peak 1.000 mm\n"
            + wrapped(np.ones(100), "%8d", 10) + wrapped(10 * values, "%8.1f", 10)
            + 2 * wrapped(np.ones(COUNT), "%8.2f", 10)
        )  # fmt: skip

    return component("N28W  Longitudinal Accelerometer Axis", NORTH) + component("Up", UP)


def csmip():
    def channel(number, label, values):
        return (
            f"Corrected accelerogram   00001   Chan  {number}: {label}\nChan  {number}: {label}\n"
            f"{COUNT:6} points of instrument- and baseline-corrected accel, veloc and displ data\n"
            f"Peak acceleration = {peak(values):9.3f}    cm/sec/sec  at 0.1 sec.\n    1  100    1\n"
            f"{COUNT:6} points of accel data equally spaced at 0.020 sec, in cm/sec2. (8f10.6)\n"
            + "".join(
                "".join(f"{value:10.6f}"[:10] for value in values[at : at + 8]) + "\n"
                for at in range(0, COUNT, 8)
            )
            + f"{COUNT:6} points of veloc data equally spaced at 0.020 sec, in cm/sec.  (8f10.7)\n"
            + wrapped(np.ones(COUNT), "%10.7f", 8)
            + f"/&  ----------  End of data for channel  {number}  ----------\n"
        )

    return channel(1, "360 Deg", NORTH) + channel(2, " Up", UP)


def cosmos(title="Corrected acceleration", azimuth=90):
    integers, reals = np.full(100, -999), np.full(100, -999.0)
    integers[[0, 1, 2, 53]] = 2, 1, 4, azimuth
    reals[[33, 61, 63]] = 0.005, 1000 * DT, peak(NORTH)
    return (
        f"{title:26}(Format v01.20 with 13 text lines)\n" + "Made up\n" * 12
        + " 100 Integer-header values follow on  10 lines, Format= (10I8)\n" + wrapped(integers, "%8d", 10)
        + " 100 Real-header values follow on  20 lines, Format= (5F15.6)\n" + wrapped(reals, "%15.6f", 5)
        + '   1 Comment line(s) follow, each starting with a "|":\n| none\n'
        + f"{COUNT:8} acceleration pts, approx 1 secs, units=cm/sec2(04),Format=(1E15.6)\n"
        + wrapped(NORTH, "%15.6e", 1) + "End-of-data for Chan 1 acceleration\n"
    )  # fmt: skip


def csmnc(component="EW", quantity="UNCORRECTED ACCELERATION     UNIT: CM/SEC/SEC"):
    return (
        f"051ABC030102030401\nEPICENTER  30.300N 103.000E DEPTH 13 KM\nCOMP. {component}\n{quantity}\n"
        f"NO. OF POINTS:  {COUNT}  EQUALLY SPACED INTERVALS OF:  0.020  SEC\n"
        f"PEAK VALUE:  {peak(NORTH)}   AT   0.1 SEC\nCSMNC\n\n" + wrapped(NORTH, "%13.6E", 8)
    )


def asa(channels=(("V", UP), ("N90E", EAST), ("N00E", NORTH)), form="%10.2f", decimation=1, rate=1 / DT):
    def entry(key, values):
        texts = ["".join(f"/{value}" for value in part) for part in (values[:6], values[6:])]
        return f"{key % 'C1-C6':39}: {texts[0]}\n{key % 'C7-C12':39}: {texts[1]}\n"

    labels, series = zip(*channels, strict=True)
    rule = "---------+" * 8 + "\n"
    return (
        f"{'*' * 80}\nARCHIVO ESTANDAR DE ACELERACION:\nVERSION DEL FORMATO : 2.0\n"
        f"NOMBRE DE LA ESTACION : PEÑA INVENTADA\nNUMERO DE CANALES : {len(channels)}\n"
        + entry("ORIENTACION %s (rumbo;orientacion)", labels)
        + entry("VEL. DE MUESTREO, %s (muestras/s)", [f"{rate:g}"] * len(series))
        + entry("INTERVALO DE MUESTREO, %s (s)", [f"{1 / rate:.3f}"] * len(series))
        + entry("DURACION DEL REGISTRO (s), %s", [f"{len(each) * DT:.2f}" for each in series])
        + entry("NUM. TOTAL DE MUESTRAS, %s", [len(each) for each in series])
        + entry("ACEL. MAX.(Gal), %s", [-peak(each) for each in series])
        + entry("ACEL. MAX., %s, EN LA MUESTRA", [7] * len(series))
        + f"UNIDADES DE LOS DATOS : Gal (cm/s/s)\nFACTOR DE DECIMACION : {decimation}\n"
        f"FORMATO DATOS (FORTRAN,10 campos/dato) : {len(series)}F{form[1:-1]}\n"
        f"CALIDAD DEL ACELEROGRAMA:\nBUENA\n{'=' * 80}\nDATOS DE ACELERACION:\n{rule}"
        + "".join(f"   CANAL-{at + 1}" for at in range(len(series))) + "\n"
        + "".join(f"{label:>10}" for label in labels) + "\n" + rule
        + "".join(
            "".join(form % each[at] if at < len(each) else " " * 10 for each in series) + "\n"
            for at in range(COUNT)
        )
    )  # fmt: skip


def bhrc(rate=1 / DT):
    def channel(label, values):
        reals = np.zeros(50)
        reals[6] = rate
        return (
            f"* VOL1DS FILE:  1234/01\nInst Type = SSA-2\n\n\n{label[0]}\n\nCOMP {label}\nMadeup\n\n\n"
            f"NO. OF POINTS = {COUNT:6}      DURATION = {COUNT * DT:7.3f}\nUNITS ARE SECONDS AND G/10\n\n"
            + wrapped(np.zeros(88), "%5d", 14) + wrapped(reals[:38], "%13.5E", 6)
            + wrapped(10 * values / GAL_IN_G, "%13.6E", 10) + "/&\n"
        )  # fmt: skip

    return channel("L1", NORTH) + channel("V2", UP) + channel("T3", EAST)


def renadic(channels=(("EW", EAST), ("NS", NORTH), ("V", UP)), times=TIMES, form="%11.7f"):
    return "".join(
        "UNCORRECTED ACCELEROGRAM DATA   PROCESSED: 01/02/2003\nMADEUP 2003\n\n\n"
        f"STATION NO. 1  (3  CHNS OF 3  AT STA)\nPEÑA\nCHAN  {at}: {label:8} (STA CHN:  {at})\n\n\n\n"
        f"NO. OF POINTS = {COUNT:6}  RECORD LENGTH = {COUNT * DT:.3f} SEC\n"
        f"UNITS OF UNCOR ACCEL ARE SEC AND G/10.     MAX  = {peak(values) / GAL_IN_G:.3f} G, AT 0.1 SEC\n\n"
        + wrapped(np.zeros(100), "%5d", 16) + wrapped(np.zeros(50), "%10.3f", 8)
        + wrapped(np.c_[times, 10 * values / GAL_IN_G].ravel(), form, 10)
        + f"/&  ----------  END OF DATA FOR CHANNEL {at}  ----------\n"
        for at, (label, values) in enumerate(channels, 1)
    )  # fmt: skip


def itaca(orientation="WE", values=EAST):
    return (
        f"Station Code / Name           : 1 / Madeup, Italy\nOrientation                   : {orientation}\n"
        f"Time Increment (s)            : 0.02\nNumber of Data                : {COUNT}\n"
        f"PGA (m/s/s)                   : {peak(values) / 100:.7E}\nAccelaration time series in m/s/s\n"
    ) + wrapped(values / 100, "%14.7E", 5)


def jma():
    return (
        "SITE CODE= A00米子市,35,133\n LAT.= 0.0\n LON.= 0.0\n SAMPLING RATE= 50Hz\n UNIT  = gal(cm/s/s)\n"
        "INITIAL TIME = 2003 01 02 03 04 05\n NS,EW,UD\n" + columns("%.3f,%.3f,%.3f", NORTH, EAST, UP)
    )


def timeseries(layout, channel="HNN", values=NORTH / 100, unit="M/S**2"):
    stamps = [f"2003-01-02T03:04:{time:09.6f}" for time in TIMES]
    return (
        f"TIMESERIES XX_MADE__{channel}_D, {COUNT} samples, 50 sps, {stamps[0]}, {layout}, FLOAT, {unit}\n"
        + (columns("%s  %+.10e", stamps, values) if layout == "TSPAIR" else wrapped(values, "%+.10e\t", 6))
    )


def sac(form="<", *, data=NORTH, channel="HNN", **fields):
    """`form` is a byte order or "text". The places of the fields are those of the SAC manual."""
    places = {"delta": 0, "depmax": 2, "scale": 3, "cmpinc": 58, "nvhdr": 76, "npts": 79}
    places |= {"iftype": 85, "idep": 86, "leven": 105}
    numbers = [-12345] * 110
    usual = {"delta": DT, "nvhdr": 6, "npts": COUNT, "iftype": 1, "idep": 8, "leven": 1}
    for key, value in (usual | fields).items():
        numbers[places[key]] = value
    names = "-12345  " * 20 + f"{channel:8}" + "-12345  " * 3
    if form == "text":
        header = wrapped(numbers[:70], "%#15.7g", 5) + wrapped(numbers[70:], "%10d", 5)
        return header + wrapped(names, "%s", 24) + wrapped(data, "%#15.7g", 5)
    return struct.pack(f"{form}70f40i192s{len(data)}f", *numbers, names.encode(), *data)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(content := io.BytesIO())
    return content.getvalue()


def saved(folder, content, name="sample.dat"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


PAIRS = columns("%.2f,%.1f", TIMES, NORTH)
ONE_COLUMN = wrapped(NORTH, "%.1f", 1)
ROWS = list(zip(TIMES.tolist(), NORTH.tolist(), strict=True))

# Each file, and its components in order.
SAMPLES = {
    "peer": (peer(), [NORTH]),
    "peer-nga-west": (peer(sizes=f"{COUNT}    0.0200    NPTS, DT"), [NORTH]),
    "knet": (knet(), [NORTH]),
    "esm": (esm(), [NORTH]),
    "afad": (afad().encode("cp1254"), [NORTH, EAST, UP]),
    "cwb": (cwb(), [UP, NORTH, EAST]),
    "smc": (smc(), [NORTH]),
    "geonet": (geonet(), [NORTH, UP]),
    "csmip": (csmip() + "\x1a" * 20, [NORTH, UP]),
    "cosmos": (cosmos(), [NORTH]),
    "csmnc": (csmnc(), [NORTH]),
    "asa": (asa(), [UP, EAST, NORTH]),
    "bhrc": (bhrc(), [NORTH, UP, EAST]),
    "renadic": (renadic(), [EAST, NORTH, UP]),
    "itaca": (itaca("UP", UP), [UP]),
    "jma": (jma().encode("cp932"), [NORTH, EAST, UP]),
    "slist": (timeseries("SLIST") + timeseries("SLIST", "HNZ", UP, "CM/S**2"), [NORTH, UP]),
    "tspair": (timeseries("TSPAIR") + timeseries("TSPAIR", "HNZ", 1e7 * UP, "NM/S**2"), [NORTH, UP]),
    "bbp": (
        "# Station: MADE\n#    time(sec)      N-S(cm/s/s)      E-W(cm/s/s)      U-D(cm/s/s)\n"
        + columns("%e\t%e\t%e\t%e", TIMES, NORTH, EAST, UP),
        [NORTH, EAST, UP],
    ),
    "bbp-legend": (
        "# Column 1: Time (s)\n# Column 2: North-south acceleration (cm/s/s) (positive is northward)\n"
        "# Column 3: Up-down acceleration (cm/s/s) (positive is upward)\n#\n"
        + columns("%e %e %e", TIMES, NORTH, UP),
        [NORTH, UP],
    ),
    "cell-units": (
        "time,NS,UD\n" + columns("%.2f s,%.1f gal,%.3f m/s²", TIMES, NORTH, UP / 100),
        [NORTH, UP],
    ),
    "seismosignal": (
        "An earthquake.\nTime[s] Accel[g]\n" + columns("%.4f\t%.8f", TIMES, NORTH / GAL_IN_G),
        [NORTH],
    ),
    "chinese": (
        f"$某地震波，南北向\n$单位：CM/SEC/SEC  时间间隔：0.02秒，点数：43\n{ONE_COLUMN}".encode("gbk"),
        [NORTH],
    ),
    "shake": (
        f'"Made up","init. vel:"," .3 c/s"\n"Total No. of Points :",{COUNT},"@ DT =",.02\n'
        f'"Peak Acceleration (g) =",{peak(NORTH) / GAL_IN_G:.6f}\n' + wrapped(NORTH / GAL_IN_G, "%12.8f", 8),
        [NORTH],
    ),
    "csv": ("t (s),UD (gal),NS (gal)\n" + columns("%.2f,%.1f,%.1f", TIMES, UP, NORTH), [UP, NORTH]),
    "excel": (workbook(Sheet1=[("Time (s)", "Acceleration (gal)"), *ROWS]), [NORTH]),
}
