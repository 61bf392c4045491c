"""A known test, written as each instrument would write it."""

from datetime import datetime, timedelta

import numpy as np

START = datetime(2024, 3, 4, 23, 50)  # so that logs pass midnight, on a date of two readings
CYCLERS, ANALYSERS, LOGGERS = {}, {}, {}


def _in(group):
    return lambda writer: group.setdefault(writer.__name__, writer)


def pulse_test(seed):
    """Seconds, amperes drawn, volts and °C of a cell of 40 mΩ, and each row's step."""
    random = np.random.default_rng(seed)
    levels = [0, random.uniform(2, 9), 0, -random.uniform(2, 6), 0, random.uniform(1, 3), 0]
    steps = np.repeat(np.arange(7), random.integers(5, 40, 7))
    times = np.arange(len(steps)) * random.choice([0.5, 2.0, 30.0])
    amperes = np.round(levels, 3)[steps]
    volts = (3.8 - 0.04 * amperes + random.normal(0, 2e-4, len(steps))).round(4)
    return times, amperes, volts, (25 + np.linspace(0, 3, len(steps))).round(2), steps + 1


def scan(seed):
    """Seconds, °C and W/g of a scan with a 600 J/g exotherm and a taller melt; K/min and mg."""
    random = np.random.default_rng(seed)
    ramp, mass = random.choice([2.0, 5.0, 20.0]), round(random.uniform(2, 20), 2)
    celsius = np.linspace(50, 350, random.integers(300, 900))
    flows = 600 * ramp / 60 * np.exp(-(((celsius - 270) / 12) ** 2) / 2) / (12 * np.sqrt(2 * np.pi))
    return (celsius - 50) / ramp * 60, celsius, flows, ramp, mass


def oven_log(seed):
    random = np.random.default_rng(seed)
    times = np.arange(random.integers(100, 300)) * random.choice([7.25, 60.0])
    return times, (25 + 100 * times / times[-1] + random.normal(0, 0.1, len(times))).round(2)


def _table(separator, *rows, comma=False):
    def text(cell):
        if isinstance(cell, str):
            return cell
        return f"{cell:.10g}".replace(".", "," if comma else ".")

    return "".join(separator.join(map(text, row)) + "\n" for row in rows)


def _stamp(seconds, form):
    return (START + timedelta(seconds=float(seconds))).strftime(form)


def _clock(seconds):
    return f"{seconds // 3600:02.0f}:{seconds % 3600 // 60:02.0f}:{seconds % 60:06.3f}"


def _mode(amperes, discharge, charge, rest):
    return discharge if amperes > 0 else charge if amperes < 0 else rest


def _rows(test):
    """Each row's number and its time in its step, before its other values."""
    times, steps = test[0], test[-1]
    starts = times[np.maximum(np.searchsorted(steps, steps) - 1, 0)]
    return zip(range(1, len(times) + 1), times - starts, *test, strict=True)


@_in(CYCLERS)
def biologic(test):
    head = 'EC-Lab ASCII FILE\nNb header lines : 7   \n\nComments : a 5" cell; new, cold\n'
    head += "Ns      0      1      2\n\n"
    names = "mode|time/s|control/V/mA|Ewe/V|Ece/V|Ewe-Ece/V|<I>/mA|step time/s|Temperature/°C|"
    rows = ((1, t, 0, v + 0.1, 0.1, v, -1e3 * i, own, c) for _, own, t, i, v, c, _ in _rows(test))
    return head + _table("\t", names.split("|"), *rows, comma=True)


@_in(CYCLERS)
def maccor_in_days(test):
    names = "Rec#|Cyc#|Step|TestTime|StepTime|mAmp-hr|mAmps|Volts|State|Aux #1| Units|Aux #2| Units"
    rows = (
        (
            n,
            0,
            s,
            f"  0d {_clock(t)}",
            f"  0d {_clock(own)}",
            0,
            1e3 * abs(i),
            v,
            _mode(i, *"DCR"),
            c,
            " C ",
            101.3,
            " kPa",
        )
        for n, own, t, i, v, c, s in _rows(test)
    )
    return "Today's Date 03/05/2024  Date of Test:\t03/04/2024\n" + _table(
        "\t", names.split("|"), *rows
    )


@_in(CYCLERS)
def maccor_in_minutes(test):
    names = "Rec|Cycle C|Step|TestTime|StepTime|Capacity|Current|Voltage|DPT Time|Temp 1"
    rows = (
        (n, 1, s, t / 60, own / 60, 0, -i, v, _stamp(t, "%d-%b-%y %I:%M:%S %p"), c)
        for n, own, t, i, v, c, s in _rows(test)
    )
    return "Today's Date ,05-Mar-24\n" + _table(",", names.split("|"), *rows)


@_in(CYCLERS)
def neware_flat(test):
    names = "DataPoint|Step Type|Time|Total Time|Current(mA)|Voltage(V)|Date|T1(℃)|CPU(℃)"
    rows = (
        (
            n,
            _mode(i, "CC DChg", "CCCV Chg", "Rest"),
            _clock(own),
            _clock(t),
            -1e3 * i,
            v,
            _stamp(t, "%Y-%m-%d %H:%M:%S"),
            c,
            40,
        )
        for n, own, t, i, v, c, _ in _rows(test)
    )
    return _table(",", names.replace("℃", "?").split("|"), *rows)


@_in(CYCLERS)
def neware_nested_with_step_clocks(test):
    rows = [
        ("Cycle ID", "Cap_Chg(mAh)", "Cap_DChg(mAh)"),
        ("", "Step ID", "Step Name", "Step Time(h:min:s.ms)"),
        ("", "", "Record ID", "Time(h:min:s.ms)", "Vol(mV)", "Cur(mA)", "Temperature(C)"),
        (1, 0.5, 0.7),
    ]
    step = 0
    for n, own, _, i, v, c, s in _rows(test):
        if s != step:
            rows.append(("", step := s, _mode(i, "CC_DChg", "CC_Chg", "Rest"), "0:00:10.000"))
        rows.append(("", "", n, _clock(own), 1e3 * v, 1e3 * abs(i), c))
    return _table(",", *rows)


@_in(CYCLERS)
def arbin(test):
    names = "Data Point|Date Time|Test Time (s)|Step Time (s)|Current (A)|Voltage (V)|"
    names += "Charge Capacity (Ah)|ACR (Ohm)|Aux_Temperature_1 (C)|Aux_dT/dt_1 (C/s)"
    rows = (
        (n, _stamp(t, '"\t%m/%d/%Y %H:%M:%S.000"'), t, own, -i, v, 0, "", c, 0)
        for n, own, t, i, v, c, _ in _rows(test)
    )
    return _table(",", names.split("|"), *rows)


@_in(CYCLERS)
def novonix(test):
    head = (
        "[Summary]\nNovonix HPC data file\n[End Summary]\n[Protocol]\n[Limits -9 9 0 1]\n[Data]\n"
    )
    names = "Date and Time|Step Type|Run Time (h)|Step Time (h)|Current (A)|Potential (V)|"
    names += "Temperature (°C)|Circuit Temperature (°C)"
    rows = (
        (_stamp(t, "%Y-%m-%d %I:%M:%S %p"), 7, t / 3600, own / 3600, -i, v, c, 22.3, 0, "", 1.5)
        for _, own, t, i, v, c, _ in _rows(test)
    )
    return head + _table(",", names.split("|"), *rows)


@_in(CYCLERS)
def basytec(test):
    names = "~Time[h]|DataSet|t-Step[h]|Command|U[V]|I[A]|Ah-Step|T1[°C]|State"
    rows = (
        (t / 3600, n, own / 3600, _mode(i, "Discharge", "Charge", "Pause"), v, -i, 0, c, 1)
        for n, own, t, i, v, c, _ in _rows(test)
    )
    head = "~Resultfile from Basytec Battery Test System\n~Start of Test: 04.03.2024 23:50:00\n~\n"
    return head + _table(" ", names.split("|"), *rows, comma=True)


@_in(CYCLERS)
def battery_data_format(test):
    names = "test_time_second|voltage_volt|current_ampere|ambient_temperature_celsius|"
    names += "surface_temperature_t1_celsius"
    rows = ((t, v, -i, 20, c) for _, _, t, i, v, c, _ in _rows(test))
    return _table(",", names.split("|"), *rows)


@_in(CYCLERS)
def battery_data_format_with_milliseconds_for_seconds(test):
    names = "test_time_second|voltage_volt|current_ampere|unix_time_second|temperature_t1_celsius"
    rows = ((1e3 * t, v, -i, t, c) for _, _, t, i, v, c, _ in _rows(test))
    return _table(",", names.split("|"), *rows)


@_in(CYCLERS)
def neware_with_a_tab_after_each_comma(test):
    return neware_flat(test).replace(",", ",\t")


def _with_melt(celsius, flows):
    return flows - 1.5 * flows.max() * np.exp(-(((celsius - 130) / 2) ** 2) / 2)


@_in(ANALYSERS)
def netzsch(times, celsius, flows, ramp, mass):
    head = [("#EXPORTTYPE:  ", "DATA ALL"), ("#DECIMAL:  ", "COMMA"), ("#EXO:  ", "-1")]
    head += [("#SAMPLE MASS /mg:  ", mass), ("#SAMPLE CRUCIBLE MASS /mg:", 254.0)]
    head += [("#SEG. 1:", f"50°C/{ramp}(K/min)/350°C"), ("#SEG. 2:", "350°C/40.0(K/min)/50°C")]
    heating = zip(celsius, times / 60, -mass * _with_melt(celsius, flows), strict=True)
    cooling = ((350 - 4 * n, times[-1] / 60 + n / 10, 0.0) for n in range(1, 70))
    names = ("##Temp./°C", "Time/min", "DSC(subtr.)/mW")
    return _table(";", *head, (), names, *heating, *cooling, comma=True)


@_in(ANALYSERS)
def netzsch_in_microvolts(times, celsius, flows, ramp, mass):
    sensitivity = 4 - celsius / 200
    signal = _with_melt(celsius, flows) * sensitivity
    names = ("##Temp./°C", "Time/min", "DSC/(uV/mg)", "Sensit./(uV/mW)")
    rows = zip(celsius, times / 60, signal, sensitivity, strict=True)
    return "#FORMAT:NETZSCH5\n#EXO:+1\n\n" + _table(";", names, *rows)


@_in(ANALYSERS)
def universal_analysis(times, celsius, flows, ramp, mass):
    head = [("CLOSED",), ("Size", mass, "mg"), ("Exotherm", "Down"), ("Nsig", 4)]
    names = ("Time (min)", "Temperature (°C)", "Heat Flow (mW)", "Sample Purge Flow (mL/min)")
    head += [(f"Sig{number}", name) for number, name in enumerate(names, 1)]
    head += [("OrgMethod", f"1: Ramp {ramp:.2f} °C/min to 350.00 °C"), ("StartOfData",)]
    values = zip(times / 60, celsius, -mass * _with_melt(celsius, flows), strict=True)
    return _table("\t", *head, (-3.0, 50, 0, 0), *((*row, 50) for row in values), (-2.0, 1, 0, 0))


@_in(ANALYSERS)
def trios(times, celsius, flows, ramp, mass):
    def step(name, rows):
        heads = [("Time", "Temperature", "Heat Flow (Normalized)"), ("min", "°C", "W/g")]
        return _table("\t", ("[step]",), (name,), *heads, *rows, ())

    text = f"Filename\tdemo\nSample Mass\t{mass} mg\nExotherm Direction\tDown\n\n"
    text += step("Equilibrate 50.00 °C", ((n / 10, 75 - n, 0.0) for n in range(25)))
    values = zip(times / 60 + 3, celsius, -_with_melt(celsius, flows), strict=True)
    text += step(f"Ramp {ramp:.2f} °C/min to 350.00 °C", values)
    return text + "[Analysis]\nModel\tPeak integration\nEnthalpy\t600\tJ/g\n"


@_in(ANALYSERS)
def mettler(times, celsius, flows, ramp, mass):
    def curve(times, celsius, flows):
        rows = [("Index", "t", "Ts", "Tr", "Value"), ("", "[s]", "[°C]", "[°C]", "[mW]")]
        for n, (t, c, q) in enumerate(zip(times, celsius, flows, strict=True)):
            rows.append((str(n), f"{t:.2f}", f"{c:.3f}", f"{c + 0.5:.3f}", f"{mass * q:.6g}"))
        values = "".join("".join(f"{cell:>15}" for cell in row) + "\n" for row in rows)
        return f"Curve Name:\n  demo\nCurve Values:\n{values}Results:\n  Peak  270 °C\n\n"

    text = curve(range(30), [50] * 30, [0] * 30) + curve(times, celsius, flows)
    return (text + f"Sample:\n  demo, {mass:.4f} mg\n").replace(".", ",")


@_in(ANALYSERS)
def pyris(times, celsius, flows, ramp, mass):
    text = f"Sample Weight:\t{mass} mg \n2)\tHeat from 50.00°C to 350.00°C at {ramp:.2f}°C/min \n"
    text += "1) DSC 8500 Isothermal \n\tTime  \tUnsubtracted\tBaseline  \tProgram  \tSample \n"
    text += "\t    \tHeat Flow  \tHeat Flow  \tTemperature\tTemperature \n"
    text += _table("\t", *(("", n / 100, 20.0, 0, 50, 50) for n in range(20)))
    rows = zip(times / 60 + 0.2, 20 - mass * flows, celsius, strict=True)
    text += "2) DSC 8500 Temperature Scan \n" + _table(
        "\t", *(("", t, q, 0, c + 1, c) for t, q, c in rows)
    )
    return text + " \n\tDSC8500 MANUAL TUNE CALIBRATION VALUES: \n\t-27.0\t1.0\t2.0\t3.0\t4.0\n"


@_in(ANALYSERS)
def pyris_with_a_baseline(times, celsius, flows, ramp, mass):
    names = "Time|Unsubtracted Heat Flow|Baseline Heat Flow|Program Temperature|Sample Temperature"
    empty = 20 - celsius / 10
    rows = zip(times / 60, empty - mass * flows, empty, celsius + 1, celsius, strict=True)
    return f"Sample Weight:,{mass} mg\n" + _table(",", names.split("|"), *rows)


@_in(ANALYSERS)
def mettler_with_two_words_in_a_name(times, celsius, flows, ramp, mass):
    rows = [("Index", "t", "Heat Flow", "Ts", "Tr"), ("[#]", "[s]", "[Wg^-1]", "[°C]", "[°C]")]
    for n, values in enumerate(zip(times, flows, celsius, celsius + 0.5, strict=True)):
        rows.append((str(n), *(f"{value:.5e}" for value in values)))
    text = "".join("".join(f"{cell:>14}" for cell in row) + "\n" for row in rows)
    return text + "demo, 12.12.2025 14:02:50\n"


@_in(ANALYSERS)
def direction_in_the_header(times, celsius, flows, ramp, mass):
    names = ("Time (min)", "Heat Flow Endo Up (W/g)", "Sample Temperature (°C)")
    return _table(",", names, *zip(times / 60, -_with_melt(celsius, flows), celsius, strict=True))


@_in(LOGGERS)
def benchlink(times, celsius):
    head = "Name:,Data 1\nChannel,Name,Function\n101,Oven,Temp (Type K)\n"
    names = ("Scan", "Time", "101 <Oven> (C)", "Alarm 101", "102 <Supply> (VDC)", "Alarm 102")
    stamps = (_stamp(t, "%m/%d/%Y %H:%M:%S:%f")[:-3] for t in times)
    rows = ((n, t, c, 0, 12, 0) for n, (t, c) in enumerate(zip(stamps, celsius, strict=True)))
    return head + _table(",", names, *rows)


@_in(LOGGERS)
def benchvue(times, celsius):
    names = ("Scan Sweep Time (Sec)", "Scan Number", "101 (°C)- inside", "117 (Vdc)- supply")
    stamps = (_stamp(t, "%Y-%m-%d %H:%M:%S.%f")[:-3] for t in times)
    rows = ((t, n, c, 12) for n, (t, c) in enumerate(zip(stamps, celsius, strict=True)))
    return "Address,USB0\nModel,DAQ970A\n" + _table(",", names, *rows)


@_in(LOGGERS)
def graphtec(times, celsius):
    head = "Vendor,GRAPHTEC Corporation\nAMP Settings\nCH,Signal name,Input,Range,Filter,Span\n"
    head += 'CH1, " Cell",TEMP,TC_K,5,70.0,20.0,degC\nCH2, " Chamber",TEMP,TC_K,5,70.0,20.0,degC\n'
    head += "Data\nNumber,Date&Time,ms,CH1,CH2,AlarmOut\nNO.,Time,ms,degC,degC,A1234\n"
    rows = (
        (n, _stamp(t, "%Y/%m/%d %H:%M:%S"), round(t % 1 * 1e3), "BURNOUT", f"+{c:7.2f}", "LLLL")
        for n, (t, c) in enumerate(zip(times, celsius, strict=True))
    )
    return head + _table(",", *rows)


@_in(LOGGERS)
def labview(times, celsius, timed=True):
    head = [
        ("LabVIEW Measurement", ""),
        ("Decimal_Separator", ","),
        ("***End_of_Header***", ""),
        (),
    ]
    head += [("Channels", 2, "", ""), ("Y_Unit_Label", "Volts", "Deg C", "")]
    head += [("X_Dimension", "Time", "Time", ""), ("Delta_X", times[1], times[1], "")]
    head += [
        ("***End_of_Header***", "", "", ""),
        ("X_Value", "Voltage", "Temperature_0", "Comment"),
    ]
    rows = ((t if timed else "", 3.3, c) for t, c in zip(times, celsius, strict=True))
    return _table("\t", *head, *rows, comma=True)


@_in(LOGGERS)
def labview_without_times(times, celsius):
    return labview(times, celsius, timed=False)


@_in(LOGGERS)
def campbell(times, celsius):
    head = '"TOA5","Lab","CR1000X"\n"TIMESTAMP","RECORD","BattV","PTemp_C","Temp_C_Avg"\n'
    head += '"TS","RN","Volts","Deg C","Deg C"\n"","","Smp","Smp","Avg"\n'
    stamps = (_stamp(t, '"%Y-%m-%d %H:%M:%S.%f"') for t in times)
    rows = ((t, n, 12.6, 22, c) for n, (t, c) in enumerate(zip(stamps, celsius, strict=True)))
    return head + _table(",", *rows)


@_in(LOGGERS)
def campbell_without_units(times, celsius):
    return campbell(times, celsius).replace("Deg C", "").replace("Temp_C_Avg", "Temp_C_Avg(1)")
