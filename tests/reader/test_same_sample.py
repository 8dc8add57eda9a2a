"""However a file is saved, it gives the sample of the clean file."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal

import survlib as sl

CLEAN = sl.Lifetimes([12.5, 184, 1340], [1, 0, 1])
FRENCH = "Essai n° 3\r\n;\r\nDurée (h);État\r\n"
FRENCH += "12,5;Défaillant\r\n184;censuré\r\n1\xa0340;D\r\n"


def assert_same(found, expected=CLEAN):
    assert_frame_equal(found.to_frame(), expected.to_frame(), check_exact=True)


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"],
)
def test_encodings(read, encoding):
    assert_same(read(FRENCH.encode(encoding)))


@pytest.mark.parametrize("encoding", ["cp850", "mac_roman", "cp1250"])
def test_code_pages_are_told_apart_by_known_words(read, encoding):
    assert_same(read(FRENCH.replace("\xa0", "").encode(encoding)))


def test_a_named_column_settles_the_code_page(read):
    text = "Время;Отказ\n12,5;1\n184;0\n1340;1\n".encode("cp1251")
    assert_same(read(text, time="время", event="отказ"))


@pytest.mark.parametrize(
    "text",
    [
        "time,event\n12.5,1\n184,0\n1340,1",
        "time\tevent\r12.5\t1\r184\t0\r1340\t1\r",
        "sep=;\ntime;event\n12,5;1,0\n184;0,0\n1.340,0;1,0\n",
        '"time","event"\n"12,5","1"\n"184","0"\n"1340","1"\n',
        'time,event\n12.5,1\n184,0\n"1,340",1\n',
        "  TIME , Status \n\n 12.5 , Failed\n , \n184,SUSPENDED \n\t\n1.34E+03,f\n\n",
        "Hours, pumps\nUnits,3,\n\nid,hours,state\na,12.5,F\nb,184,S\nc,1340,F",
        ",,,\n,time,event,\n,12.5,true,\n,184,FALSE,\n,1340,True,\n",
        ",time,event\n0,12.5,T\n1,184,F\n2,1340,T\n",
        "time,event\n(h),-\n12.5,yes\n184,no\n1340,yes\n",
        "temps;censuré\n12,5;FAUX\n184;VRAI\n1340;FAUX\n",
        "time,status (1=failed; 0=censored)\n12.5,1\n184,0\n1340,1\n",
        "time,censored\n12.5,0\n184,1\n1340,0\n",
        "time,censored\n12.5,F\n184,T\n1340,F\n",
        "time,censored\n12.5,F\n184,S\n1340,F\n",
        "time,censor\n12.5,D\n184,C\n1340,D\n",
        "time (h)   event\n  12.5  1\n   184  0\n  1340  1\n",
        'TimeToFailure,note,Event\n12.5,"two\nlines",1\n184,,0\n1340,"a, b",1\n',
        "id,time\n1,12.5\n2,184+\n3,1340\n",
        "time,event\n12.5,1\n184+,0\n1340,1\n",
        "Âge en années;Suivi;DCD\n55;12,5;oui\n60;184;non\n71;1340;oui\n",
        "Délai;Statut\n12,5;Décédée\n184;perdu de vue\n1340;DCD\n",
        "time,event,smoking status,N stage\n12.5,1,0,N0\n184,0,1,N1\n1340,1,1,N0\n",
        "T (°C),Frequency (Hz),Hours at 85°C\n85,50,12.5\n85,50,184+\n85,60,1340\n",
        "time,Failure mode,status\n12.5,wear,1\n184,,0\n1340,crack,1\n",
        "Line 1 running\ntime,vital status (0=no event)\n12.5,1\n184,0\n1340,1\n",
        "time,pump status\n12.5,HS\n184,OK\n1340,HS\n",
        "|time|event|\n|---|---|\n|12.5|1|\n|184|0|\n|1340|1|\n",
        "12.5\n184+\n1340\n",
        "12,5\n184 +\n1 340\n",
        "Bearing test 3\n\nDurée\n12,5\n184+\n1340\n",
        '"time"\n"12,5"\n""\n"184+"\n"1340"\n',
        "12.5 184+ 1340",
        "12.5,184+,1340\n",
        "12.5, 184+, 1340,\n",
        "12,5; 184+; 1340",
        "Remission times, weeks\n12.5, 184+, 1340\n",
        "Remission times\n12,5 184+ 1340\n",
    ],
)
def test_layouts_headers_and_codes(read, text):
    assert_same(read(text))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("time,status\n12.5,2\n184,1\n1340,2", {"failed": 2}),
        ("time,status\n12.5,1\n184,2\n1340,1", {"failed": "1"}),
        ("time,status\n12.5,x\n184,ok\n1340,y", {"failed": ["X", "y"]}),
        ("time,status\n12.5,x\n184,ok\n1340,x", {"suspended": "ok"}),
        ("time,cens\n12.5,1\n184,0\n1340,1", {"event": "cens"}),
        ("time,status\n12.5,0\n184,1\n1340,0", {"censored": "STATUS"}),
        ("days,hours\n1,12.5\n8,184+\n56,1340", {"time": "hours"}),
        ("days,hours\n1,12.5\n8,184+\n56,1340", {"ignore": "days"}),
        ("12.5,1\n184,0\n1340,1", {"time": 1, "event": 2}),
        ("1 12.5\n0 184\n1 1340", {"time": 2, "event": 1}),
        ("12.5 184+\n1340", {"separator": " "}),
        ("Weeks\n12.5, 184+, 1340\n", {"separator": ","}),
        ("a b\n12,5 1\n184 0\n1340 1", {"time": 1, "event": 2}),
        ("time,status\n12.5,x\n184,\n1340,x", {"suspended": ""}),
        ("temps;statut\n12,5;D\n184;V\n1340;D", {"failed": "D"}),
        ("time,status (1=censored)\n12.5,0\n184,1\n1340,0", {"failed": 0}),
        ("time,CD4 count\n12.5,3\n184+,4\n1340,5", {"ignore": "CD4 count"}),
        ("time:event\n12.5:1\n184:0\n1340:1", {"separator": ":"}),
        ("n,3\nid,time\n1,12.5\n2,184+\n3,1340", {"header": 2}),
    ],
)
def test_options(read, text, options):
    assert_same(read(text, **options))


@pytest.mark.parametrize(
    ("text", "options", "times"),
    [
        ("time\n1,234\n987", {"decimal": "."}, [1234, 987]),
        ("time\n1,234\n987", {"decimal": ","}, [1.234, 987]),
        ("time\n1,234\n0,987", {}, [1.234, 0.987]),
        ("time\n1.234\n2.500", {}, [1.234, 2.5]),
        ("time;event\n1,234;1\n2,500;1", {}, [1.234, 2.5]),
        ("time\n1,234,567\n2,500", {}, [1234567, 2500]),
        ("6 6+ 7\n9+ 10\n", {}, [6, 6, 7, 9, 10]),
        ("6,7,10", {}, [6, 7, 10]),
        ("184 250 300", {}, [184, 250, 300]),
        ("120,340,560", {"separator": ","}, [120, 340, 560]),
        ("120,340,560", {"decimal": "."}, [120340560]),
        ("1 234,5\n2 345,5", {"decimal": ","}, [1234.5, 2345.5]),
        ("7", {}, [7]),
        ("time\n−1.5\n2", {"allow_negative": True}, [-1.5, 2]),
    ],
)
def test_numbers(read, text, options, times):
    assert_array_equal(read(text, **options).time, times)


@pytest.mark.parametrize(
    "count", ["qty", "Qté", "Nbre", "No. of units", "Nombre de pièces", "Unit count"]
)
def test_counts_and_entry_times(read, count):
    found = read(f"entry time,time,event,{count}\n0,5,1,2\n3,9,0,7\n")
    assert_same(found, sl.Lifetimes([5, 9], [1, 0], [2, 7], [0, 3]))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("left,right,count\n0,30,2\n30,400,5\n400,Inf,3", {}),
        ("L;R;effectif\n0;30;2\n30;400;5\n400;∞;3", {}),
        ("lower,upper,n\nNA,30,2\n30,400,5\n400,,3", {"open_ends": True}),
        ("lower,upper,n\n*,30,2\n30,400,5\n400,*,3", {"open_ends": True}),
        ("start,end,n\n0,30,2\n30,400,5\n400,inf,3", {"left": "start", "right": "end"}),
    ],
)
def test_intervals(read, text, options):
    expected = sl.Lifetimes.from_intervals([0, 30, 400], [30, 400, np.inf], [2, 5, 3])
    assert_same(read(text, **options), expected)


def test_removals_stay_with_their_failure(read):
    sample = read("time,removals\n0.96,3\n0.19,0\n0.78,2\n")
    assert_array_equal(sample.time, [0.19, 0.78, 0.96])
    assert_array_equal(sample.removals, [0, 2, 3])


def test_a_workbook(read):
    rows = [
        ["Pumps"],
        [],
        ["Hours", "Event"],
        ["12,5", True],
        ["184+", 0],
        [],
        [1340, 1],
    ]
    assert_same(read({"notes": [["read me"]], "data": rows}))
    assert_same(read({"old": [[1], [2]], "data": rows}, sheet="data"))
    assert_array_equal(read({"data": [[1.234], [987]]}).time, [1.234, 987])


@pytest.mark.parametrize(
    ("separator", "mark"), [(",", "."), (";", ","), ("\t", ","), (" ", ".")]
)
@pytest.mark.parametrize("last", ["7", "7.25", "7+"])
@pytest.mark.parametrize("digits", [0, 2])
def test_long_files_take_the_quick_route_to_the_same_sample(
    read, separator, mark, last, digits
):
    rng = np.random.default_rng(3)
    time, event = (1000 * rng.random(400)).round(digits), rng.integers(0, 2, 400)
    lines = [f"{t:g} {e}" for t, e in zip(time, event, strict=True)]
    text = "\n".join(["time event", *lines, "", f"{last} 0"])
    found = read(text.replace(" ", separator).replace(".", mark))
    assert_same(found, sl.Lifetimes([*time, float(last.rstrip("+"))], [*event, 0]))
