"""One small made-up motion, written in each record format."""

import io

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
